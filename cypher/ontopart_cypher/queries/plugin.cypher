// Whether the server has ontopart's plugin.

// name: installed
SHOW FUNCTIONS EXECUTABLE YIELD name
WHERE name = 'ontopart.version'
RETURN name

// name: internals
// This fails where the server's allowlist names only the documented procedures.
EXPLAIN CALL ontopart.internal.project([], '', {}) YIELD columns
RETURN columns

// name: version
RETURN ontopart.version() AS version
