UNWIND $rows AS row
MERGE (topic:OntopartTopic {ontology: $ontology, id: row[0]})
SET topic:Topic, topic += {parent: row[1], label: row[2], head: row[3], size: row[4], colour: row[5]}
REMOVE topic:$([label IN labels(topic) WHERE label IN $colours AND NOT label IN row[6]])
SET topic:$(row[6])
RETURN collect([topic.id, elementId(topic)]) AS rows
