// The topics that are not kept, and the ties of those that are.
MATCH (topic:OntopartTopic {ontology: $ontology})
FOREACH (link IN [(topic)-[link:TOPIC_LINK]->() | link] | DELETE link)
WITH topic WHERE NOT coalesce(topic.id IN $kept, false)
DETACH DELETE topic
