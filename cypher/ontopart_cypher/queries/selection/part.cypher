// One of $parts shares of a selection's nodes, each with the edges that leave it.
MATCH (a)
WHERE id(a) % $parts = $part
  AND CASE WHEN $labels IS NULL THEN EXISTS { (a)-[r]-() WHERE type(r) IN $types }
      ELSE any(label IN labels(a) WHERE label IN $labels) END
RETURN collect([elementId(a), head([] + coalesce(a.label, a.name, a.title)),
                [(a)-[r]->(b) WHERE ($types IS NULL OR type(r) IN $types)
                   AND ($labels IS NULL OR any(label IN labels(b) WHERE label IN $labels))
                 | [elementId(b), r[$weightKey]]]]) AS rows
