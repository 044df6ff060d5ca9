// Removes one batch of what an unfinished import left behind.
MATCH (staging:OntopartStaging)
WITH staging LIMIT 1
CALL (staging) {
  UNWIND staging.uris AS uri
  MATCH (n:Resource {uri: uri})
  WHERE n.ontologies IS NULL AND size(labels(n)) = 1
  DETACH DELETE n
}
DELETE staging
RETURN true AS swept
