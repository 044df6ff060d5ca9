MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
CALL (store, ontology) {
  MATCH (c:Resource {uri: $id})
  RETURN c
  UNION
  WITH * WHERE ontology.plainGraph
  MATCH (c:Resource) WHERE c[coalesce(store.n10s_name, 'name')] = $id
  RETURN c
}
WITH c WHERE $ontology IN c.ontologies
RETURN toIntegerOrNull(CASE WHEN coalesce(c.clusterOntology, $ontology) = $ontology
                       THEN c.clusterId ELSE c['clusterId_' + $ontology] END) AS clusterId
