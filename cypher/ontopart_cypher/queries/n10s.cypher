// The calls to n10s.

// name: configure
// IGNORE gives the plain names: Class, SCO, label.
CALL n10s.graphconfig.init({handleVocabUris: 'IGNORE'}) YIELD param
RETURN count(param) AS settings

// name: import
CALL n10s.onto.import.inline($triples, 'N-Triples', $config)
YIELD terminationStatus, extraInfo
RETURN terminationStatus AS status, extraInfo AS problem

// name: importing
// The server may show a query with its literals hidden, so only its start is compared.
SHOW TRANSACTIONS YIELD currentQuery
WHERE currentQuery STARTS WITH $start
RETURN true AS found

// name: installed
SHOW PROCEDURES YIELD name
WHERE name = 'n10s.onto.import.inline'
RETURN name

// name: preview
// The nodes are virtual: the driver can read them, but Cypher cannot.
CALL n10s.onto.preview.inline($turtle, 'Turtle') YIELD nodes, relationships
RETURN nodes, relationships

// name: register_prefix
// n10s's export fails on a name whose prefix is not defined, as its own importer would have done.
MATCH (config:_GraphConfig), (prefixes:_NsPrefDef)
WITH config, prefixes, coalesce(config._baseSchemaPrefix, 'n4sch') AS prefix
WHERE $name STARTS WITH prefix + '__' AND prefixes[prefix] IS NULL
SET prefixes[prefix] = coalesce(config._baseSchemaNamespace, 'neo4j://graph.schema#')

// name: state
RETURN EXISTS { (:_GraphConfig) } AS configured, NOT EXISTS { (:Resource) } AS empty
