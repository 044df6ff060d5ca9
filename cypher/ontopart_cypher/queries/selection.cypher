// Reading a subgraph that labels and types pick.

// name: describe
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
RETURN collect([id, n.uri, coalesce(n.label, n.name, n.title), coalesce(n.ontologies, n.adoptedBy),
                n.clusterId, n.isAttractor]) AS rows

// name: links
MATCH (a)-[r]->(b)
WHERE ($types IS NULL OR type(r) IN $types)
  AND ($labels IS NULL
       OR any(l IN labels(a) WHERE l IN $labels) AND any(l IN labels(b) WHERE l IN $labels))
RETURN collect([elementId(a), elementId(b), type(r), r[$weightKey]]) AS rows

// name: nodes
MATCH (n)
WHERE any(label IN labels(n) WHERE label IN $labels)
RETURN collect(elementId(n)) AS rows

// name: part
// One of $parts shares of a selection's nodes, each with the edges that leave it.
MATCH (a)
WHERE id(a) % $parts = $part
  AND CASE WHEN $labels IS NULL THEN EXISTS { (a)-[r]-() WHERE type(r) IN $types }
      ELSE any(label IN labels(a) WHERE label IN $labels) END
RETURN collect([elementId(a), head([] + coalesce(a.label, a.name, a.title)),
                [(a)-[r]->(b) WHERE ($types IS NULL OR type(r) IN $types)
                   AND ($labels IS NULL OR any(label IN labels(b) WHERE label IN $labels))
                 | [elementId(b), r[$weightKey]]]]) AS rows
