// Each class of a topic and its subtopics, as _classes gives it.
MATCH (topic:OntopartTopic {id: $topicId}) WHERE topic.ontology = $ontology
MATCH (topic)<-[:SUBTOPIC_OF*0..]-()<-[:IN_TOPIC]-(cluster:OntopartCluster)
WITH collect(cluster.id) AS clusterIds
CALL () {
// include explore/_classes
RETURN c, id, label, clusterId, isAttractor
}
WITH * WHERE clusterId IN clusterIds
