// Each class `c` of an ontology, with its `id`, `label`, `clusterId` and `isAttractor`.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
MATCH (c:Resource)
WHERE $ontology IN c.ontologies AND coalesce(store.n10s_Class, 'Class') IN labels(c)
WITH store, ontology, c, c[coalesce(store.n10s_name, 'name')] AS name,
     CASE WHEN coalesce(c.clusterOntology, $ontology) = $ontology THEN '' ELSE '_' + $ontology END AS suffix
WITH store, c, CASE WHEN ontology.plainGraph THEN name ELSE c.uri END AS id,
     toString(coalesce(head([] + c[coalesce(store.n10s_label, 'label')]), name)) AS label,
     toIntegerOrNull(c['clusterId' + suffix]) AS clusterId,
     coalesce(c['isAttractor' + suffix] = true, false) AS isAttractor
