// The nodes of an ontology's classes and properties.

// name: any
MATCH (:Resource)
RETURN true AS found LIMIT 1

// name: assign
// Each row is some nodes, the properties and labels that they get, and the labels that they lose.
UNWIND $rows AS row
UNWIND row[0] AS id
MATCH (n) WHERE elementId(n) = id
SET n += row[1], n:$(row[2])
REMOVE n:$([label IN labels(n) WHERE label IN row[3]])

// name: assign_later
// As `assign` does, for nodes that were noted in another transaction. An element id may be another
// node's by now, so they are noted by uri. Release 0.2.0 noted element ids.
UNWIND $rows AS row
UNWIND row[0] AS id
CALL (id) {
  MATCH (n:Resource {uri: id}) RETURN n
  UNION ALL
  WITH * WHERE id =~ '\\d+:[0-9a-f-]{36}:\\d+'
  MATCH (n) WHERE elementId(n) = id RETURN n
}
WITH row, n WHERE $ontology IN n.ontologies OR $ontology IN n.adoptedBy
SET n += row[1], n:$(row[2])
REMOVE n:$([label IN labels(n) WHERE label IN row[3]])

// name: assign_in_bulk
CALL ontopart.internal.assign($rows)

// name: by_uri
UNWIND $rows AS uri
MATCH (n:Resource {uri: uri})
RETURN collect([elementId(n), labels(n), properties(n)]) AS rows

// name: count
MATCH (n:Resource)
RETURN count(n) AS count

// name: delete
// A node that still has relationships stays: they are someone else's.
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
WITH id, n, EXISTS { (n)--() } AS linked
FOREACH (_ IN CASE WHEN linked THEN [] ELSE [1] END | DELETE n)
RETURN collect(CASE WHEN linked THEN id END) AS rows

// name: strays
// The nodes that the user has put directly below a class of an imported ontology.
MATCH (child)-[r:$($type)]->(parent)
WHERE r.ontologies IS NULL AND $ontology IN parent.ontologies AND child.ontologies IS NULL
RETURN count(DISTINCT child) AS count

// name: used
// How many relationships of the user's each of these nodes has.
UNWIND $rows AS uri
MATCH (:Resource {uri: uri})-[r]-(other)
WHERE r.ontologies IS NULL AND NOT type(r) IN ['IN_CLUSTER', 'MAPS_TO', 'MAPS_TO_BROADER'] AND other.ontologies IS NULL
WITH uri, count(r) AS count
RETURN collect([uri, count]) AS rows

// name: exclusive
// include nodes/_page
// A node is exclusive if neither it nor any of its relationships is anyone else's too.
WITH n, n.statements IS NULL AND NOT EXISTS {
          (n)-[r]-() WHERE r.preexisting OR coalesce(r.ontologies <> [$ontology], true)
        } AS exclusive
RETURN max(n.uri) AS last, count(n) AS count,
       collect(CASE WHEN exclusive THEN [elementId(n), n.uri] END) AS exclusive,
       collect(CASE WHEN NOT exclusive THEN [elementId(n), labels(n), properties(n)] END) AS rows

// name: outline
// include nodes/_page
// What partitioning needs. An ordinary class takes a short row, without its long texts. One with no
// label may be shown by a synonym.
WITH n, $classLabel IN labels(n) AND NOT $propertyLabel IN labels(n) AND n.statements IS NULL
        AND (n[$labelKey] IS NOT NULL OR n.synonyms IS NULL) AS ordinary
RETURN max(n.uri) AS last, count(n) AS count,
       collect(CASE WHEN ordinary THEN
         [elementId(n), n.uri, coalesce(n.labels, n[$labelKey]), n.labelLanguages, n.obsolete,
          n.clusterId, n.isAttractor, n.subcluster]
       END) AS ordinary,
       collect(CASE WHEN NOT ordinary THEN [elementId(n), labels(n), properties(n)] END) AS rows

// name: projected
// include nodes/_page
WITH max(n.uri) AS last, collect(n) AS nodes
CALL ontopart.internal.project(nodes, $ontology, $projection) YIELD columns
RETURN last, size(nodes) AS count, columns

// name: properties
MATCH (n:Resource)
WHERE $ontology IN n.ontologies AND $propertyLabel IN labels(n)
RETURN collect([elementId(n), labels(n), properties(n)]) AS rows

// name: ranges
// The last uri of each of about $count ranges, but for the final one.
MATCH (n:Resource)
WHERE n.uri > '' AND $ontology IN n.ontologies
WITH n.uri AS uri ORDER BY uri
WITH collect(uri) AS uris
WITH uris, size(uris) / $count + 1 AS step
RETURN [at IN range(step - 1, size(uris) - 2, step) | uris[at]] AS rows

// name: relabel
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
SET n:$($added)
REMOVE n:$($removed)

// name: update
// A null in the map removes that property.
UNWIND $rows AS row
MATCH (n) WHERE elementId(n) = row[0]
SET n += row[1]

// name: whole
// include nodes/_page
RETURN max(n.uri) AS last, count(n) AS count,
       collect([elementId(n), labels(n), properties(n)]) AS rows

// name: _page
// The next nodes of an ontology, by the index of uris. No reader holds more than one such page.
MATCH (n:Resource)
WHERE $after < n.uri <= $last AND $ontology IN n.ontologies
WITH n ORDER BY n.uri LIMIT $limit
