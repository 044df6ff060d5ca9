MATCH (cluster:OntopartCluster)
RETURN collect(cluster.id) AS rows
