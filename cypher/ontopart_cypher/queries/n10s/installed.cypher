SHOW PROCEDURES YIELD name
WHERE name = 'n10s.onto.import.inline'
RETURN name
