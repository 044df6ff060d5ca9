// Ids go level by level, and the top level has at most 30 topics.
CALL () {
  MATCH (topic:OntopartTopic {ontology: $ontology})
  WHERE topic.id < CASE WHEN coalesce($topicId, -1) = -1 THEN 30 ELSE 0 END AND topic.parent IS NULL
  RETURN topic
  UNION ALL
  MATCH (:OntopartTopic {ontology: $ontology, id: $topicId})<-[:SUBTOPIC_OF]-(topic:OntopartTopic)
  RETURN topic
}
// include explore/_topic
