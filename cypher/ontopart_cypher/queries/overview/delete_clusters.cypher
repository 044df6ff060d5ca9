UNWIND $rows AS id
MATCH (cluster) WHERE elementId(cluster) = id
DETACH DELETE cluster
