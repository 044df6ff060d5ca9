MERGE (ontology:OntopartOntology {name: $ontology})
SET ontology += $changes
RETURN properties(ontology) AS record
