// An ontology is only as readable as the store around it.
MATCH (ontology:OntopartOntology)
OPTIONAL MATCH (store:OntopartStore) WHERE store.formatVersion > ontology.formatVersion
RETURN ontology{.*, formatVersion: coalesce(store.formatVersion, ontology.formatVersion)} AS record
ORDER BY ontology.name
