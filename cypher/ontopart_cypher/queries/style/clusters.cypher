MATCH (n:OntopartCluster {ontology: $ontology})
WITH n, n AS cluster, n.colour AS colour
// include style/_relabel
