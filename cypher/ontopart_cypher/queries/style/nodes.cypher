UNWIND $rows AS row
MATCH (n) WHERE elementId(n) = row
WITH n, n.clusterId AS id
// include style/_relabel
