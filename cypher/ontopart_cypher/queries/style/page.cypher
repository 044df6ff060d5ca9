// include nodes/_page
WITH max(n.uri) AS last, collect(n) AS page
CALL (page) {
  UNWIND page AS n
  WITH n, n.clusterId AS id
// include style/_relabel
}
RETURN last, size(page) AS count
