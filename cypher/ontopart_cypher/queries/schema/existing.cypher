// Constraints show here too, through their indexes.
SHOW INDEXES YIELD name, labelsOrTypes, properties, type, owningConstraint
WHERE type = 'RANGE' OR name = 'ontopart_words'
RETURN labelsOrTypes[0] AS label, properties,
       CASE WHEN owningConstraint IS NULL THEN type ELSE 'UNIQUE' END AS kind
