// include explore/_in_cluster
// include explore/_mapped
WHERE otherId IS NOT NULL
WITH otherOntology, otherId, count(r) AS mappings
OPTIONAL MATCH (cluster:OntopartCluster {id: otherId})
RETURN otherOntology AS ontology, otherId AS clusterId, cluster.label AS label, mappings
ORDER BY mappings DESC, clusterId
