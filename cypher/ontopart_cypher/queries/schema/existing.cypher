// Constraints show here too, through their indexes.
SHOW INDEXES YIELD labelsOrTypes, properties, type, owningConstraint
WHERE type = 'RANGE'
RETURN labelsOrTypes[0] AS label, properties, owningConstraint IS NOT NULL AS unique
