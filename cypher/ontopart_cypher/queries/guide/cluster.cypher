// include guide/_latest
MATCH (cluster:Cluster {ontology: name})
WITH cluster ORDER BY abs(cluster.size - 12) LIMIT 1
MATCH (c:Class {clusterId: cluster.id})
RETURN c ORDER BY c.isAttractor DESC LIMIT 100
