UNWIND $rows AS uri
MATCH (n:Resource {uri: uri})
RETURN collect([elementId(n), labels(n), properties(n)]) AS rows
