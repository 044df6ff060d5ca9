// The nodes are virtual: the driver can read them, but Cypher cannot.
CALL n10s.onto.preview.inline($turtle, 'Turtle') YIELD nodes, relationships
RETURN nodes, relationships
