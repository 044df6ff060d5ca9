// Each mapping `r` from `c` to an entity `other` of `otherOntology`, whichever way it was stored.
MATCH (c)-[r:MAPS_TO]-(other:Resource)
WITH store, r, other,
     CASE WHEN startNode(r) = c AND r.sourceOntology = $ontology THEN r.targetOntology
          WHEN endNode(r) = c AND r.targetOntology = $ontology THEN r.sourceOntology END AS otherOntology
WHERE otherOntology IS NOT NULL
WITH store, r, other, otherOntology,
     toIntegerOrNull(CASE WHEN coalesce(other.clusterOntology, otherOntology) = otherOntology
                     THEN other.clusterId ELSE other['clusterId_' + otherOntology] END) AS otherId
