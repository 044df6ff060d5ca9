SHOW FUNCTIONS EXECUTABLE YIELD name
WHERE name = 'ontopart.version'
RETURN name
