// What the shell asks before it suggests a query.

// name: uses_own_keys
MATCH (c:Class)
WHERE c.clusterOntology IS NOT NULL AND c['clusterId_' + $ontology] = $clusterId
RETURN true AS found LIMIT 1
