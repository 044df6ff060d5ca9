UNWIND $rows AS uri
MATCH (parent:Resource {uri: uri})-[r]-(child)
WHERE $ontology IN r.ontologies AND (type(r) = $both OR type(r) IN $down AND endNode(r) = parent)
RETURN collect(DISTINCT child.uri) AS rows
