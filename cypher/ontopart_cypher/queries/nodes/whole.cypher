MATCH (n:Resource)
WHERE $ontology IN n.ontologies
RETURN collect([elementId(n), labels(n), properties(n)]) AS rows
