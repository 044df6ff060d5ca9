// The node of each topic, and its links.

// name: drop
MATCH (topic:OntopartTopic {ontology: $ontology})
DETACH DELETE topic

// name: link
UNWIND $rows AS row
MATCH (a) WHERE elementId(a) = row[0]
MATCH (b) WHERE elementId(b) = row[1]
CREATE (a)-[link:$($type)]->(b)
SET link.weight = row[2]

// name: prune
// The topics that are not kept, and the ties of those that are.
MATCH (topic:OntopartTopic {ontology: $ontology})
FOREACH (link IN [(topic)-[link:TOPIC_LINK]->() | link] | DELETE link)
WITH topic WHERE NOT coalesce(topic.id IN $kept, false)
DETACH DELETE topic

// name: read
MATCH (topic:OntopartTopic {ontology: $ontology})
WITH topic ORDER BY topic.id
RETURN collect([topic.id, head([(topic)-[:SUBTOPIC_OF]->(parent:OntopartTopic) | parent.id]),
                topic.label, topic.head, topic.size, topic.below, topic.madeLabel, topic.colour,
                [(topic)-[link:TOPIC_LINK]->(other:OntopartTopic) | [other.id, link.weight]]]) AS rows

// name: unlink
UNWIND $rows AS row
MATCH (cluster)-[link:IN_TOPIC]->(:OntopartTopic) WHERE elementId(cluster) = row
DELETE link

// name: write
UNWIND $rows AS row
MERGE (topic:OntopartTopic {ontology: $ontology, id: row.properties.id})
SET topic += row.properties
REMOVE topic:$([label IN labels(topic) WHERE label IN $colours AND NOT label IN row.labels])
SET topic:$(row.labels)
RETURN collect([topic.id, elementId(topic)]) AS rows
