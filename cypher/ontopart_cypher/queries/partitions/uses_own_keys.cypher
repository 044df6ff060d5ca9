MATCH (n:Resource)
WHERE $ontology IN n.ontologies AND n['clusterId_' + $ontology] = $clusterId
RETURN true AS found LIMIT 1
