// include explore/_in_cluster
RETURN c AS node, id, label, clusterId, isAttractor
ORDER BY isAttractor DESC, id
