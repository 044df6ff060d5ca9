MATCH (a)-[r]->(b)
WHERE ($types IS NULL OR type(r) IN $types)
  AND ($labels IS NULL
       OR any(l IN labels(a) WHERE l IN $labels) AND any(l IN labels(b) WHERE l IN $labels))
RETURN collect([elementId(a), elementId(b), type(r), r[$weightKey]]) AS rows
