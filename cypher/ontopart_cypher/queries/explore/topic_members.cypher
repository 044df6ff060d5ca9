// include explore/_in_topic
RETURN c AS node, id, label, clusterId, isAttractor
ORDER BY id
