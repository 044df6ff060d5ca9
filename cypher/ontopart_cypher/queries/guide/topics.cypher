// include guide/_latest
MATCH (topic:Topic {ontology: name}) WHERE topic.parent IS NULL
OPTIONAL MATCH (topic)-[link:TOPIC_LINK]->()
RETURN topic, link ORDER BY topic.size DESC
