MATCH (a:Class)-[m:MAPS_TO]->(b:Class)
WITH a.clusterId AS one, b.clusterId AS other, collect(m) AS mappings
ORDER BY size(mappings) DESC LIMIT 1
UNWIND mappings[..5] AS m
RETURN startNode(m), m, endNode(m)
