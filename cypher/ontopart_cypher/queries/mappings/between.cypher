// The mappings that join two classes, either way.
MATCH (a:Resource {uri: $uris[0]})-[r:MAPS_TO]-(b:Resource {uri: $uris[1]})
WITH r, startNode(r) = a AS isForward
WHERE CASE WHEN isForward THEN $ontologies ELSE reverse($ontologies) END = [r.sourceOntology, r.targetOntology]
   OR a = b AND reverse($ontologies) = [r.sourceOntology, r.targetOntology]
RETURN elementId(r) AS id
