// include explore/_entity
// include explore/_mapped
MATCH (record:OntopartOntology {name: otherOntology})
WITH *, other[coalesce(store.n10s_name, 'name')] AS name
RETURN other AS node, otherOntology AS ontology,
       CASE WHEN record.plainGraph THEN name ELSE other.uri END AS id,
       toString(coalesce(head([] + other[coalesce(store.n10s_label, 'label')]), name)) AS label,
       otherId AS clusterId, toFloat(coalesce(r.confidence, 1)) AS confidence,
       [ground IN coalesce(r.evidence, []) | toString(ground)] AS evidence
ORDER BY confidence DESC, ontology, id
