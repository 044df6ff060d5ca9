SHOW TRANSACTIONS YIELD currentQuery
WHERE currentQuery = $text
RETURN true AS found
