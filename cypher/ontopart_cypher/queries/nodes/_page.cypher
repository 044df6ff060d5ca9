// The next nodes of an ontology, by the index of uris. No reader holds more than one such page.
MATCH (n:Resource)
WHERE $after < n.uri <= $last AND $ontology IN n.ontologies
WITH n ORDER BY n.uri LIMIT $limit
