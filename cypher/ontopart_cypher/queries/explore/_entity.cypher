// The entity `c` with the IRI $id, or a plain graph's node of that name.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
CALL (store, ontology) {
  MATCH (c:Resource {uri: $id})
  RETURN c
  UNION
  WITH * WHERE ontology.plainGraph
  MATCH (c:Resource) WHERE c[coalesce(store.n10s_name, 'name')] = $id
  RETURN c
}
WITH store, c WHERE $ontology IN c.ontologies
