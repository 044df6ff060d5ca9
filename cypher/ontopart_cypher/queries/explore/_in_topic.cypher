// Each class of a topic and its subtopics.
MATCH (topic:OntopartTopic {ontology: $ontology, id: $topicId})
MATCH (topic)<-[:SUBTOPIC_OF*0..]-()<-[:IN_TOPIC]-(cluster:OntopartCluster)
WITH collect(cluster.id) AS clusterIds
// include explore/_in_clusters
