CALL ontopart.internal.assign($rows)
