MATCH (topic:OntopartTopic {ontology: $ontology})
WHERE coalesce(topic.parent, -1) = coalesce($topicId, -1)
// include explore/_topic
