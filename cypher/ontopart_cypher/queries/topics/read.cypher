MATCH (topic:OntopartTopic {ontology: $ontology})
WITH topic ORDER BY topic.id
RETURN collect([topic.id, head([(topic)-[:SUBTOPIC_OF]->(parent:OntopartTopic) | parent.id]),
                topic.label, topic.head, topic.size, topic.colour,
                [(topic)-[link:TOPIC_LINK]->(other:OntopartTopic) | [other.id, link.weight]]]) AS rows
