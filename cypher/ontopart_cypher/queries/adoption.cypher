// Reading the user's own nodes as a hierarchy, and finding the nodes that an adoption has marked.

// name: links
MATCH (c:Class)-[r]->(other:Class) WHERE type(r) IN $types
RETURN collect([elementId(c), type(r), elementId(other)]) AS rows

// name: marked
// The user may have taken a node's label away, so this looks at all nodes.
MATCH (n) WHERE $ontology IN n.adoptedBy
RETURN collect([elementId(n),
// include loaded/_state
]) AS rows

// name: nodes
MATCH (c:Class)
WITH c AS n WHERE NOT n:OntopartCluster AND NOT n:OntopartTopic
  AND (n.statements STARTS WITH '{"":' OR NOT (n:Resource AND n.ontologies IS NOT NULL))
RETURN collect([elementId(n), [key IN keys(n) WHERE key IN $keys | [key, [text IN [] + n[key] | toStringOrNull(text)]]],
// include loaded/_state
]) AS rows
