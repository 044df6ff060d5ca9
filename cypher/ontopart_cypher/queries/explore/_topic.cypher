RETURN topic AS node, topic.id AS topicId, topic.parent AS parentId, topic.label AS label,
       topic.head AS head, topic.size AS size
ORDER BY topicId
