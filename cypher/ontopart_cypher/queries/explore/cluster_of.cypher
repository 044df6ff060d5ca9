// include explore/_cluster_of
RETURN clusterId
