MATCH (cluster:OntopartCluster {ontology: $ontology})
DETACH DELETE cluster
