MATCH (a:Resource)-[r]->(b:Resource)
WHERE type(r) IN $types AND (r.ontologies IS NULL OR r.preexisting)
RETURN collect([a.uri, type(r), b.uri, r.onPropertyURI, r.restrictionType, r.cardinalityVal]) AS rows
