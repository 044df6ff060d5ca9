MATCH (ontology:OntopartOntology {name: $ontology})
DETACH DELETE ontology
