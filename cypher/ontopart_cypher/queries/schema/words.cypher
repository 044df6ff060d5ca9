SHOW FULLTEXT INDEXES YIELD name, state, properties
WHERE name = 'ontopart_words'
RETURN state, properties
