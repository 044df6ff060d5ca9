// The nodes that an import has written but not shown yet, or that a drop has hidden.

// name: abandoned
MATCH (staging:OntopartStaging)
RETURN collect(elementId(staging)) AS rows

// name: announce
// In small lots, so that sweeping one up needs little memory: the import may have died for lack of it.
UNWIND range(0, size($rows) - 1, 1000) AS start
CREATE (:OntopartStaging {uris: $rows[start..start + 1000], keys: $keys})

// name: claim_links
// Whatever links leave a new node at this point are those that n10s just made.
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
MATCH (n)-[r]->()
SET r.ontologies = [$ontology]

// name: close
MATCH (staging:OntopartStaging)
DELETE staging

// name: create
UNWIND $rows AS row
CREATE (n:Resource)
SET n = row
RETURN collect(elementId(n)) AS rows

// name: enrol
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
SET n.ontologies = [$ontology]

// name: hide
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
REMOVE n:$([label IN labels(n) WHERE label <> 'Resource'])

// name: publish
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
SET n:$($labels)

// name: sweep
// Removes the hidden nodes of one lot, with the links that leave them. A node that others still
// link to stays. In the $last pass those others are the user's, so it is left with just its uri.
// So does one with a property beyond the `keys` that an import wrote, and it keeps that.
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
  WITH n, [key IN keys(n) WHERE key <> 'uri' AND key IN coalesce(staging.keys, keys(n))] AS ours
  WITH n, ours, EXISTS { (n)--() } OR size(ours) < size(keys(n)) - 1 AS stays
  FOREACH (key IN CASE WHEN stays AND $last THEN ours ELSE [] END | REMOVE n[key])
  FOREACH (_ IN CASE WHEN stays THEN [] ELSE [1] END | DELETE n)
}
FOREACH (_ IN CASE WHEN $last THEN [1] ELSE [] END | DELETE staging)
