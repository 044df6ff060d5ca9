// The entity `c` with the IRI or OBO id $id, or a plain graph's node of that name.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
CALL (store, ontology) {
  MATCH (c:Resource) WHERE c.uri IN [$id, 'http://purl.obolibrary.org/obo/' + replace($id, ':', '_')]
  RETURN c
  UNION
  WITH * WHERE ontology.plainGraph
  MATCH (c:Resource) WHERE c[coalesce(store.n10s_name, 'name')] = $id
  RETURN c
}
WITH store, c WHERE $ontology IN c.ontologies
