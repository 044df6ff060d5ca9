UNWIND $rows AS id
MATCH (a) WHERE elementId(a) = id
MATCH (a)-[r]->(b:Resource)
WHERE type(r) IN $types
RETURN collect([elementId(r), r.ontologies, a.uri, type(r), b.uri,
                r.onPropertyURI, r.restrictionType, r.cardinalityVal, r.weight]) AS rows
