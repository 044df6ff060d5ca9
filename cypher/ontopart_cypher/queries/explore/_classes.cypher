// Each class of an ontology. Whoever runs a query puts n10s's name for Class in place of ours.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
MATCH (c:Class)
// include explore/_described
