// Each class `c` at hand, with its `id`, `label`, `clusterId` and `isAttractor`.
WITH *, c[coalesce(store.n10s_name, 'name')] AS name,
     CASE WHEN coalesce(c.clusterOntology, $ontology) = $ontology THEN '' ELSE '_' + $ontology END AS suffix
WHERE $ontology IN c.ontologies
WITH *, CASE WHEN ontology.plainGraph THEN name ELSE c.uri END AS id,
     toString(coalesce(head([] + c[coalesce(store.n10s_label, 'label')]), name)) AS label,
     toIntegerOrNull(c['clusterId' + suffix]) AS clusterId,
     coalesce(c['isAttractor' + suffix] = true, false) AS isAttractor
