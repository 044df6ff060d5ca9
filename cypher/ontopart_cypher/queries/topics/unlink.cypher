UNWIND $rows AS row
MATCH (cluster)-[link:IN_TOPIC]->(:OntopartTopic) WHERE elementId(cluster) = row
DELETE link
