// include explore/_classes
WHERE clusterId = $clusterId
RETURN c AS node, id, label, clusterId, isAttractor
ORDER BY isAttractor DESC, id
