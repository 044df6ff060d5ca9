MATCH (n:Resource)
WHERE $ontology IN n.ontologies
// include nodes/_outline
