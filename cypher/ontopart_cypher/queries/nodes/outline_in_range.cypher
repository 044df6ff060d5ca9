MATCH (n:Resource)
WHERE $start <= n.uri < $end AND $ontology IN n.ontologies
// include nodes/_outline
