// Each edge from a class `c` of one cluster to a class `other` of the cluster `otherId`.
// include explore/_in_cluster
CALL (store, c) {
  MATCH (c)-[r]-(other:Resource)
  WHERE $ontology IN r.ontologies AND type(r) <> 'DISJOINT_WITH'
  RETURN other, coalesce(r.weight, 1.0) AS weight
  UNION ALL
  WITH [coalesce(store.n10s_DOMAIN, 'DOMAIN'), 'DOMAIN_INCLUDES'] AS domains,
       [coalesce(store.n10s_RANGE, 'RANGE'), 'RANGE_INCLUDES'] AS ranges
  MATCH (c)<-[near]-(property)-[far]->(other:Resource)
  WHERE coalesce(store.n10s_Relationship, 'Relationship') IN labels(property)
    AND $ontology IN near.ontologies AND $ontology IN far.ontologies
    AND (type(near) IN domains AND type(far) IN ranges OR type(near) IN ranges AND type(far) IN domains)
  RETURN other, 1.0 AS weight
}
WITH c, id, label, other, max(weight) AS weight,
     toIntegerOrNull(CASE WHEN coalesce(other.clusterOntology, $ontology) = $ontology
                     THEN other.clusterId ELSE other['clusterId_' + $ontology] END) AS otherId
WHERE otherId <> $clusterId AND weight > 0
