// include nodes/_page
// A node is exclusive if neither it nor any of its relationships is anyone else's too.
WITH n, n.statements IS NULL AND NOT EXISTS {
          (n)-[r]-() WHERE r.preexisting OR coalesce(r.ontologies <> [$ontology], true)
        } AS exclusive
RETURN max(n.uri) AS last, count(n) AS count,
       collect(CASE WHEN exclusive THEN [elementId(n), n.uri] END) AS exclusive,
       collect(CASE WHEN NOT exclusive THEN [elementId(n), labels(n), properties(n)] END) AS rows
