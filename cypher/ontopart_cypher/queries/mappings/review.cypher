// Puts a verdict's outcome in place of the mappings $stale, and the way that its fellows run.
MATCH (a:Resource {uri: $uris[0]}), (b:Resource {uri: $uris[1]})
FOREACH (r IN [(a)-[r:MAPS_TO]-(b) WHERE elementId(r) IN $stale | r] | DELETE r)
WITH a, b WHERE $accepted
WITH a, b, EXISTS {
  MATCH ()-[:MAPS_TO {sourceOntology: $ontologies[1], targetOntology: $ontologies[0]}]->()
} AS isBackward
WITH CASE WHEN isBackward THEN [b, a] ELSE [a, b] END AS ends,
     CASE WHEN isBackward THEN reverse($ontologies) ELSE $ontologies END AS names
WITH ends[0] AS source, ends[1] AS target, names
CREATE (source)-[:MAPS_TO {sourceOntology: names[0], targetOntology: names[1],
                           confidence: 1.0, evidence: ['curated'], band: 'accepted'}]->(target)
