WITH [$clusterId] AS clusterIds
// include explore/_in_clusters
