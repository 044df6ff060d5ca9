// Unless they carry on earlier ones, ids go level by level, with at most 30 at the top.
CALL () {
  MATCH (record:OntopartOntology {name: $ontology}) WHERE coalesce($topicId, -1) = -1
  UNWIND coalesce(record.topTopics, range(0, 29)) AS id
  MATCH (topic:OntopartTopic {ontology: $ontology, id: id}) WHERE topic.parent IS NULL
  RETURN topic
  UNION ALL
  MATCH (:OntopartTopic {ontology: $ontology, id: $topicId})<-[:SUBTOPIC_OF]-(topic:OntopartTopic)
  RETURN topic
}
// include explore/_topic
