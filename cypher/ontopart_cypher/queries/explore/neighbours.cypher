// include explore/_crossings
WITH otherId, sum(weight) AS weight
OPTIONAL MATCH (cluster:OntopartCluster {id: otherId})
RETURN otherId AS clusterId, cluster.label AS label, weight
ORDER BY weight DESC, clusterId
