// include guide/_latest
MATCH (one:Cluster {ontology: name})-[link:CLUSTER_LINK]->(other)
WITH one, other ORDER BY abs(link.weight - 10) LIMIT 1
MATCH (a:Class {clusterId: one.id})-[r]-(b:Class {clusterId: other.id})
RETURN a, r, b LIMIT 50
