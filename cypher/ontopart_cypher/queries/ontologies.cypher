// The record of each ontology.

// name: delete
MATCH (ontology:OntopartOntology {name: $ontology})
DETACH DELETE ontology

// name: list
// An ontology is only as readable as the store around it.
MATCH (ontology:OntopartOntology)
WITH ontology, head(COLLECT { MATCH (store:OntopartStore) RETURN store }) AS store
RETURN ontology{.*, classLabels: coalesce(ontology.nodeLabels, [coalesce(store.n10s_Class, 'Class')]),
                formatVersion: CASE WHEN store.formatVersion > ontology.formatVersion
                               THEN store.formatVersion ELSE ontology.formatVersion END} AS record
ORDER BY ontology.name

// name: update
MERGE (ontology:OntopartOntology {name: $ontology})
SET ontology += $changes
RETURN properties(ontology) AS record
