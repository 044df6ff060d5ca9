// include nodes/_page
WITH max(n.uri) AS last, collect(n) AS nodes
CALL ontopart.internal.project(nodes, $ontology, $projection) YIELD columns
RETURN last, size(nodes) AS count, columns
