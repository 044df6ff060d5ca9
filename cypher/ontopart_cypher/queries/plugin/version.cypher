RETURN ontopart.version() AS version
