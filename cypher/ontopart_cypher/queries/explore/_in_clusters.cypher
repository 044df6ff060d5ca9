// Each class of the clusters `clusterIds`, by the indexes. An edit may have left an id as text.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
CALL (clusterIds) {
  MATCH (c:Class) WHERE c.clusterId IN clusterIds + [id IN clusterIds | toString(id)]
    AND coalesce(c.clusterOntology, $ontology) = $ontology
  RETURN c
  UNION ALL
  // Shared classes whose plain properties another ontology holds.
  MATCH (c:Class) WHERE c.clusterOntology IS NOT NULL AND c.clusterOntology <> $ontology
    AND toIntegerOrNull(c['clusterId_' + $ontology]) IN clusterIds
  RETURN c
}
// include explore/_described
