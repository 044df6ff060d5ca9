SHOW TRANSACTIONS YIELD transactionId, currentQuery
// Between two queries it is empty in Neo4j 5, and null in Neo4j 2026.
WHERE NOT coalesce(currentQuery, '') STARTS WITH 'SHOW TRANSACTIONS'
RETURN collect(transactionId) AS rows
