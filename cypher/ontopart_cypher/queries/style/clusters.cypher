MATCH (n:OntopartCluster {ontology: $ontology})
WITH n, n.id AS id
// include style/_relabel
