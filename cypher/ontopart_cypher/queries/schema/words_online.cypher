SHOW FULLTEXT INDEXES YIELD name, state
WHERE name = 'ontopart_words' AND state = 'ONLINE'
RETURN name
