// The user's nodes that are annotated with classes. Whoever runs `annotations` puts the items' label
// in place of Item, and their relationship types in place of VIA.

// name: annotations
// The items, and for each class the places in that list of the items that have it.
MATCH (ontology:OntopartOntology {name: $ontology})
WITH ontology, COLLECT { MATCH (item:Item) RETURN item } AS items
CALL (ontology, items) {
  UNWIND range(0, size(items) - 1) AS place
  WITH ontology, place, items[place] AS item
  MATCH (item)-[:VIA]->(c)
  WITH ontology, c, collect(place) AS places
// include KIND/_member
  WITH * WHERE isClass
// include explore/_cluster_id
  RETURN collect(elementId(c)) AS classes, collect(coalesce(clusterId, -1)) AS clusters, collect(places) AS places
}
RETURN [item IN items | elementId(item)] AS elements,
       [item IN items | toStringOrNull(CASE WHEN $key IS NULL THEN coalesce(item.id, item.code, item.uri, item.key, item.symbol, item.name)
                                       ELSE item[$key] END)] AS ids,
       [item IN items | toStringOrNull(coalesce(item.label, item.name, item.title))] AS labels,
       classes, clusters, places

// name: by_id
// The classes that have those ids.
MATCH (ontology:OntopartOntology {name: $ontology})
// include KIND/_with_ids
// include KIND/_member
RETURN collect([id, elementId(c)]) AS rows

// name: classes
// The label and the cluster of each node that is a class.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
UNWIND $rows AS element
MATCH (c) WHERE elementId(c) = element
// include explore/_described
WITH * WHERE isClass AND clusterId IS NOT NULL
RETURN collect([element, label, clusterId]) AS rows
