MATCH (n:Resource)
WHERE $ontology IN n.ontologies AND $propertyLabel IN labels(n)
RETURN collect([elementId(n), labels(n), properties(n)]) AS rows
