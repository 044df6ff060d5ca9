// The MAPS_TO and MAPS_TO_BROADER relationships between two ontologies.

// name: between
// The mappings that join two classes, either way.
MATCH (a) WHERE elementId(a) = $elements[0]
MATCH (a)-[r:MAPS_TO|MAPS_TO_BROADER]-(b) WHERE elementId(b) = $elements[1]
WITH r, startNode(r) = a AS isForward
WHERE CASE WHEN isForward THEN $ontologies ELSE reverse($ontologies) END = [r.sourceOntology, r.targetOntology]
   OR a = b AND reverse($ontologies) = [r.sourceOntology, r.targetOntology]
RETURN elementId(r) AS id,
       CASE WHEN type(r) = 'MAPS_TO' THEN 'exact' WHEN isForward THEN 'broad' ELSE 'narrow' END AS predicate

// name: create
UNWIND $rows AS row
MATCH (a) WHERE elementId(a) = row[0]
MATCH (b) WHERE elementId(b) = row[1]
CREATE (a)-[:MAPS_TO {sourceOntology: $source, targetOntology: $target,
                      confidence: row[2], evidence: row[3], band: row[4]}]->(b)

// name: create_broader
UNWIND $rows AS row
MATCH (a) WHERE elementId(a) = row[0]
MATCH (b) WHERE elementId(b) = row[1]
CREATE (a)-[:MAPS_TO_BROADER {sourceOntology: $source, targetOntology: $target,
                              confidence: row[2], evidence: row[3], band: row[4]}]->(b)

// name: delete
MATCH ()-[r:MAPS_TO|MAPS_TO_BROADER]->()
WHERE [r.sourceOntology, r.targetOntology] IN [[$source, $target], [$target, $source]]
DELETE r

// name: drop
MATCH ()-[r:MAPS_TO|MAPS_TO_BROADER]->()
WHERE $ontology IN [r.sourceOntology, r.targetOntology]
DELETE r

// name: forget
// The mappings that these nodes have as members of an ontology, which they are leaving.
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
MATCH (n)-[r:MAPS_TO|MAPS_TO_BROADER]-()
WHERE startNode(r) = n AND r.sourceOntology = $ontology OR endNode(r) = n AND r.targetOntology = $ontology
DELETE r

// name: review
// Puts a verdict's outcome in place of the mappings $stale, and the way that its fellows run.
MATCH (a) WHERE elementId(a) = $elements[0]
MATCH (b) WHERE elementId(b) = $elements[1]
FOREACH (r IN [(a)-[r:MAPS_TO|MAPS_TO_BROADER]-(b) WHERE elementId(r) IN $stale | r] | DELETE r)
WITH a, b WHERE $accepted
WITH a, b, EXISTS {
  MATCH ()-[:MAPS_TO {sourceOntology: $ontologies[1], targetOntology: $ontologies[0]}]->()
} AS isBackward
WITH CASE WHEN isBackward THEN [b, a] ELSE [a, b] END AS ends,
     CASE WHEN isBackward THEN reverse($ontologies) ELSE $ontologies END AS names
WITH ends[0] AS source, ends[1] AS target, names
CREATE (source)-[:MAPS_TO {sourceOntology: names[0], targetOntology: names[1],
                           confidence: 1.0, evidence: ['curated'], band: 'accepted'}]->(target)
