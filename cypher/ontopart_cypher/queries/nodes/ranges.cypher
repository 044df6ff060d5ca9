// The uris that cut an ontology into about $count ranges. The last lies beyond all of them.
MATCH (n:Resource)
WHERE n.uri IS NOT NULL AND $ontology IN n.ontologies
WITH n.uri AS uri ORDER BY uri
WITH collect(uri) AS uris
RETURN [at IN range(0, size(uris) - 1, size(uris) / $count + 1) | uris[at]] + (uris[-1] + ' ') AS rows
