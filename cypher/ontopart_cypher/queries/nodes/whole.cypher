// include nodes/_page
RETURN max(n.uri) AS last, count(n) AS count,
       collect([elementId(n), labels(n), properties(n)]) AS rows
