MATCH (topic:OntopartTopic {ontology: $ontology})
DETACH DELETE topic
