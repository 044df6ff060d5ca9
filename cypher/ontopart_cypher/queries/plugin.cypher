// Whether the server has ontopart's plugin.

// name: installed
SHOW FUNCTIONS EXECUTABLE YIELD name
WHERE name = 'ontopart.version'
RETURN name

// name: version
RETURN ontopart.version() AS version
