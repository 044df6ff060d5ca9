MATCH (a:Resource)
WHERE $ontology IN a.ontologies AND a.uri IS NOT NULL
// include links/_of_ontology
