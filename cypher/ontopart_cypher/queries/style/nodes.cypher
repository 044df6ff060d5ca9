UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
OPTIONAL MATCH (cluster:OntopartCluster {id: n.clusterId})
// include style/_relabel
