CALL () {
  MATCH (n:Resource) WHERE $ontology IN n.ontologies
  RETURN n, n.clusterId AS id
  UNION ALL
  MATCH (n:OntopartCluster {ontology: $ontology})
  RETURN n, n.id AS id
}
// include style/_relabel
