// Reading a graph that the user loaded with n10s alone.

// name: links
MATCH (a:Resource)-[r]->(b:Resource)
WHERE type(r) IN $types AND (r.ontologies IS NULL OR r.preexisting)
RETURN collect([a.uri, type(r), b.uri, r.onPropertyURI, r.restrictionType, r.cardinalityVal]) AS rows

// name: nodes
// The user's own resources that play a part in an ontology, even if an import now shares them.
MATCH (n:Resource)
WHERE (n.ontologies IS NULL OR n.statements STARTS WITH '{"":')
  AND (any(label IN labels(n) WHERE label IN $labels) OR EXISTS { (n)-[r]-() WHERE type(r) IN $types })
RETURN collect([elementId(n), labels(n), n.uri, [key IN keys(n) WHERE key IN $keys | [key, n[key]]],
// include loaded/_state
]) AS rows

// name: vocabulary
// All that is needed to tell what the names in a graph loaded by n10s stand for.
RETURN COLLECT { CALL db.labels() YIELD label RETURN label } AS labels,
       COLLECT { CALL db.relationshipTypes() YIELD relationshipType RETURN relationshipType } AS types,
       COLLECT { CALL db.propertyKeys() YIELD propertyKey RETURN propertyKey } AS keys,
       COLLECT { MATCH (config:_GraphConfig) RETURN properties(config) } AS configs,
       COLLECT { MATCH (prefixes:_NsPrefDef) RETURN properties(prefixes) } AS prefixes,
       COLLECT { MATCH (m:_MapDef)-[:_IN]->(ns:_MapNs) RETURN [m._key, ns._ns + m._local] } AS mappings

// name: _state
// The properties of `n` that bear on partitions.
[key IN keys(n) WHERE key IN ['ontologies', 'adoptedBy', 'clusterOntology']
   OR split(key, '_')[0] IN ['clusterId', 'isAttractor', 'subcluster'] | [key, n[key]]]
