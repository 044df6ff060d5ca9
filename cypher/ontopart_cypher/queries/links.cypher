// The relationships that an ontology states.

// name: children
UNWIND $rows AS uri
MATCH (parent:Resource {uri: uri})-[r]-(child)
WHERE $ontology IN r.ontologies AND (type(r) = $both OR type(r) IN $down AND endNode(r) = parent)
RETURN collect(DISTINCT child.uri) AS rows

// name: claim
// A relationship that no ontology stated before is the user's own, and must outlast the claim.
UNWIND $rows AS id
MATCH ()-[r]->() WHERE elementId(r) = id
SET r.preexisting = CASE WHEN r.ontologies IS NULL THEN true ELSE r.preexisting END
SET r.ontologies = coalesce(r.ontologies, []) + $ontology

// name: create
UNWIND $rows AS row
MATCH (a) WHERE elementId(a) = row[0]
MATCH (b) WHERE elementId(b) = row[1]
CREATE (a)-[r:$($type)]->(b)
SET r = row[2], r.ontologies = [$ontology]

// name: from_nodes
UNWIND $rows AS id
MATCH (a) WHERE elementId(a) = id
MATCH (a)-[r]->(b:Resource)
WHERE type(r) IN $types
RETURN collect([elementId(r), r.ontologies, a.uri, type(r), b.uri,
                r.onPropertyURI, r.restrictionType, r.cardinalityVal, r.weight]) AS rows

// name: of_ontology
// A row for each form of link, since two long lists are far quicker to send than many short ones.
MATCH (a:Resource)
WHERE $after < a.uri <= $last AND $ontology IN a.ontologies
MATCH (a)-[r]->(b)
WHERE $ontology IN r.ontologies
WITH [type(r), r.onPropertyURI, r.restrictionType, r.cardinalityVal, r.weight] AS form,
     collect(a.uri) AS sources, collect(coalesce(toStringOrNull(b.uri), '')) AS targets
RETURN collect([sources, targets] + form) AS rows

// name: release
UNWIND $rows AS id
MATCH ()-[r]->() WHERE elementId(r) = id
WITH r, [name IN r.ontologies WHERE name <> $ontology] AS others, r.preexisting AS preexisting
FOREACH (_ IN CASE WHEN others <> [] THEN [1] ELSE [] END | SET r.ontologies = others)
FOREACH (_ IN CASE WHEN others = [] AND preexisting THEN [1] ELSE [] END |
  REMOVE r.ontologies, r.preexisting)
FOREACH (_ IN CASE WHEN others = [] AND preexisting IS NULL THEN [1] ELSE [] END | DELETE r)
