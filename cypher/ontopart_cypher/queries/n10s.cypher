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
SHOW TRANSACTIONS YIELD currentQuery
WHERE currentQuery = $text
RETURN true AS found

// name: installed
SHOW PROCEDURES YIELD name
WHERE name = 'n10s.onto.import.inline'
RETURN name

// name: preview
// The nodes are virtual: the driver can read them, but Cypher cannot.
CALL n10s.onto.preview.inline($turtle, 'Turtle') YIELD nodes, relationships
RETURN nodes, relationships

// name: state
RETURN EXISTS { (:_GraphConfig) } AS configured, NOT EXISTS { (:Resource) } AS empty
