// include explore/_cluster_of
MATCH (cluster:OntopartCluster {id: clusterId})-[:IN_TOPIC]->()-[:SUBTOPIC_OF*0..]->(topic:OntopartTopic)
WHERE topic.ontology = $ontology
// include explore/_topic
