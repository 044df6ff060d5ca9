// The last uri of each of about $count ranges, but for the final one.
MATCH (n:Resource)
WHERE n.uri > '' AND $ontology IN n.ontologies
WITH n.uri AS uri ORDER BY uri
WITH collect(uri) AS uris
WITH uris, size(uris) / $count + 1 AS step
RETURN [at IN range(step - 1, size(uris) - 2, step) | uris[at]] AS rows
