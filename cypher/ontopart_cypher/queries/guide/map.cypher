// include guide/_latest
MATCH (:Cluster {ontology: name})-[link:CLUSTER_LINK]->()
WITH link ORDER BY link.weight DESC LIMIT 10
RETURN startNode(link), link, endNode(link)
