// A row for each form of link, since two long lists are far quicker to send than many short ones.
MATCH (a:Resource)
WHERE $after < a.uri <= $last AND $ontology IN a.ontologies
MATCH (a)-[r]->(b)
WHERE $ontology IN r.ontologies
WITH [type(r), r.onPropertyURI, r.restrictionType, r.cardinalityVal, r.weight] AS form,
     collect(a.uri) AS sources, collect(coalesce(toStringOrNull(b.uri), '')) AS targets
RETURN collect([sources, targets] + form) AS rows
