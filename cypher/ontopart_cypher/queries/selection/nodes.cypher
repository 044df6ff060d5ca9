MATCH (n)
WHERE any(label IN labels(n) WHERE label IN $labels)
RETURN collect(elementId(n)) AS rows
