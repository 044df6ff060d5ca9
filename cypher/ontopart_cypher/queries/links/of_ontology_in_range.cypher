MATCH (a:Resource)
WHERE $start <= a.uri < $end AND $ontology IN a.ontologies
// include links/_of_ontology
