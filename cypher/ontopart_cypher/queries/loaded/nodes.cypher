// The user's own resources that play a part in an ontology, even if an import now shares them.
MATCH (n:Resource)
WHERE (n.ontologies IS NULL OR n.statements STARTS WITH '{"":')
  AND (any(label IN labels(n) WHERE label IN $labels) OR EXISTS { (n)-[r]-() WHERE type(r) IN $types })
RETURN collect([elementId(n), labels(n), n.uri, n.ontologies, n.clusterId, n.isAttractor,
                [key IN keys(n) WHERE key IN $keys | [key, n[key]]]]) AS rows
