// include explore/_entity
WITH toIntegerOrNull(CASE WHEN coalesce(c.clusterOntology, $ontology) = $ontology
                     THEN c.clusterId ELSE c['clusterId_' + $ontology] END) AS clusterId
