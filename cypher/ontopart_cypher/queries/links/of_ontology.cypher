MATCH (a:Resource)
WHERE $ontology IN a.ontologies
MATCH (a)-[r]->(b)
WHERE $ontology IN r.ontologies
RETURN collect([a.uri, type(r), b.uri,
                r.onPropertyURI, r.restrictionType, r.cardinalityVal, r.weight]) AS rows
