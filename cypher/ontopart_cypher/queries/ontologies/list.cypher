MATCH (ontology:OntopartOntology)
RETURN properties(ontology) AS record
ORDER BY ontology.name
