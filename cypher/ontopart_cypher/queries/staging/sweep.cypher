// Removes the hidden nodes of one lot, with the links that leave them. A node that others still
// link to stays. In the $last pass those others are the user's, so it is left with just its uri.
MATCH (staging:OntopartStaging) WHERE elementId(staging) = $lot
CALL (staging) {
  UNWIND staging.uris AS uri
  MATCH (n:Resource {uri: uri})
  WHERE size(labels(n)) = 1 AND none(name IN coalesce(n.ontologies, []) WHERE name IN $recorded)
  CALL (n) {
    MATCH (n)-[r]->(other:Resource)
    WHERE r.ontologies IS NOT NULL OR type(r) IN $types AND size(labels(other)) = 1
    DELETE r
  }
  WITH n, EXISTS { (n)--() } AS linked
  FOREACH (_ IN CASE WHEN linked AND $last THEN [1] ELSE [] END | SET n = {uri: n.uri})
  FOREACH (_ IN CASE WHEN linked THEN [] ELSE [1] END | DELETE n)
}
FOREACH (_ IN CASE WHEN $last THEN [1] ELSE [] END | DELETE staging)
