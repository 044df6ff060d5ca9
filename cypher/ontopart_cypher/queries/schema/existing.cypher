// Constraints show here too, through their indexes.
SHOW INDEXES YIELD labelsOrTypes, properties, type, owningConstraint
WHERE type = 'RANGE' AND size(properties) = 1
RETURN labelsOrTypes[0] AS label, properties[0] AS property, owningConstraint IS NOT NULL AS unique
