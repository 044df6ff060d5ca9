// The indexes that are there, and what would hold up a change to them.

// name: database
CALL db.info() YIELD name
RETURN name

// name: existing
// Constraints show here too, through their indexes.
SHOW INDEXES YIELD labelsOrTypes, properties, type, owningConstraint
WHERE type = 'RANGE'
RETURN labelsOrTypes[0] AS label, properties, owningConstraint IS NOT NULL AS unique

// name: other_transactions
SHOW TRANSACTIONS YIELD database, transactionId, currentQuery
// Between two queries it is empty in Neo4j 5, and null in Neo4j 2026.
WHERE database = $database AND NOT coalesce(currentQuery, '') STARTS WITH $start
RETURN collect(transactionId) AS rows

// name: words
SHOW FULLTEXT INDEXES YIELD name, state, properties
WHERE name = 'ontopart_words'
RETURN state, properties
