// All that is needed to tell what the names in a graph loaded by n10s stand for.
RETURN COLLECT { CALL db.labels() YIELD label RETURN label } AS labels,
       COLLECT { CALL db.relationshipTypes() YIELD relationshipType RETURN relationshipType } AS types,
       COLLECT { CALL db.propertyKeys() YIELD propertyKey RETURN propertyKey } AS keys,
       COLLECT { MATCH (config:_GraphConfig) RETURN properties(config) } AS configs,
       COLLECT { MATCH (prefixes:_NsPrefDef) RETURN properties(prefixes) } AS prefixes,
       COLLECT { MATCH (m:_MapDef)-[:_IN]->(ns:_MapNs) RETURN [m._key, ns._ns + m._local] } AS mappings
