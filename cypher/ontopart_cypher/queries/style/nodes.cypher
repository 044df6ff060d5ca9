UNWIND $rows AS row
MATCH (n) WHERE elementId(n) = row
// One seek for each cluster, since seeks are slow in a transaction that has changed the index.
WITH n.clusterId AS id, collect(n) AS nodes
OPTIONAL MATCH (cluster:OntopartCluster {id: id})
WITH nodes, cluster, cluster.colour AS colour
UNWIND nodes AS n
// include style/_relabel
