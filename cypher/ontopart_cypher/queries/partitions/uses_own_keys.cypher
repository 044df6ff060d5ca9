MATCH (c:Class)
WHERE c.clusterOntology IS NOT NULL AND c['clusterId_' + $ontology] = $clusterId
RETURN true AS found LIMIT 1
