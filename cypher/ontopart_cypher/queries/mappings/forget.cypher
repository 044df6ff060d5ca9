// The mappings that these nodes have as members of an ontology, which they are leaving.
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
MATCH (n)-[r:MAPS_TO]-()
WHERE startNode(r) = n AND r.sourceOntology = $ontology OR endNode(r) = n AND r.targetOntology = $ontology
DELETE r
