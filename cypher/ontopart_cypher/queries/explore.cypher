// The questions about a stored partition. Python and the plugin's procedures both run these.
// KIND stands for `imported` or `adopted`, whose files say where each finds its classes and texts.

// name: border
// include explore/_crossings
WITH c, id, label, otherId ORDER BY otherId
RETURN c AS node, id, label, collect(DISTINCT otherId) AS neighbours
ORDER BY id

// name: cluster_of
// include explore/_cluster_of
RETURN clusterId

// name: clusters
// include explore/_classes
WHERE clusterId IS NOT NULL
// include explore/_summaries

// name: counterparts
// include explore/_in_cluster
// include explore/_mapped
WHERE otherId IS NOT NULL
WITH otherOntology, otherId, count(r) AS mappings
OPTIONAL MATCH (cluster:OntopartCluster {id: otherId})
RETURN otherOntology AS ontology, otherId AS clusterId, cluster.label AS label, mappings
ORDER BY mappings DESC, clusterId

// name: describe
// include explore/_entity
WITH *, c AS described
CALL (store, ontology, described) {
// include KIND/_relatives
  WITH store, ontology, other AS c, isParent
// include KIND/_member
// include KIND/_shown
  WITH DISTINCT id, label, isParent ORDER BY label, id
  RETURN collect(CASE WHEN isParent THEN label END) AS parents,
         collect(CASE WHEN isParent THEN id END) AS parentIds,
         collect(CASE WHEN NOT isParent THEN label END) AS children,
         collect(CASE WHEN NOT isParent THEN id END) AS childIds
}
// include KIND/_texts
// include explore/_cluster_id
RETURN c AS node, id, label, definition, synonyms, parents, parentIds, children, childIds, clusterId,
       COLLECT {
         MATCH (:OntopartCluster {id: clusterId})-[:IN_TOPIC]->()-[:SUBTOPIC_OF*0..]->(topic:OntopartTopic)
         WHERE topic.ontology = $ontology
         RETURN topic.label ORDER BY topic.id
       } AS topics

// name: mappings
// include explore/_entity
// include explore/_mapped
WITH store, r, other AS c, otherOntology, otherId
MATCH (ontology:OntopartOntology {name: otherOntology})
CALL (store, ontology, c) {
  WITH * WHERE ontology.adoption IS NULL
// include imported/_shown
  RETURN id, label
  UNION ALL
  WITH * WHERE ontology.adoption IS NOT NULL
// include adopted/_shown
  RETURN id, label
}
RETURN c AS node, otherOntology AS ontology, id, label,
       otherId AS clusterId, toFloat(coalesce(r.confidence, 1)) AS confidence,
       [ground IN coalesce(r.evidence, []) | toString(ground)] AS evidence
ORDER BY confidence DESC, ontology, id

// name: members
// include explore/_in_cluster
RETURN c AS node, id, label, clusterId, isAttractor
ORDER BY isAttractor DESC, id

// name: named
// The entities that $id names best. The ranks are those of model/lookup.py.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
// include explore/_spellings
// include KIND/_nameable
// include KIND/_member
WITH * WHERE isClass OR NOT $classesOnly
// include KIND/_texts
WITH *, last(split(id, coalesce(head([mark IN ['#', '/'] WHERE id CONTAINS mark]), ':'))) AS localName,
     [at IN range(0, size(synonyms) - 1) WHERE synonyms[at] =~ loosely | synonymScopes[at]] AS scopes
WITH c, id, CASE WHEN id = $id THEN 0
             WHEN id = expanded THEN 1
             WHEN any(old IN [] + coalesce(c.alternativeIds, [])
                      WHERE old IN [$id, iri] OR obo + replace(toString(old), ':', '_') = iri) THEN 2
             WHEN localName = $id THEN 3
             WHEN toLower(id) = toLower(iri) THEN 4
             WHEN $id IN labels THEN 5
             WHEN any(text IN labels WHERE text =~ loosely) THEN 6
             WHEN 'exact' IN scopes THEN 7
             WHEN scopes <> [] THEN 8
             WHEN localName =~ looselyLocal THEN 9 END AS rank
WHERE rank IS NOT NULL
// An id names its entity even if that is obsolete. Any other name prefers a live one.
WITH c, id, rank, rank > 1 AND coalesce(c.obsolete = true, false) AS isLastResort ORDER BY id
WITH isLastResort, rank, collect([elementId(c), id]) AS found
RETURN found[..5] AS found ORDER BY isLastResort, rank LIMIT 1

// name: neighbours
// include explore/_crossings
WITH otherId, sum(weight) AS weight
OPTIONAL MATCH (cluster:OntopartCluster {id: otherId})
RETURN otherId AS clusterId, cluster.label AS label, weight
ORDER BY weight DESC, clusterId

// name: node
// What `named` returns, for a node.
// include explore/_entity
// include KIND/_member
WITH * WHERE isClass OR NOT $classesOnly
// include KIND/_shown
RETURN [[elementId(c), id]] AS found

// name: search
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology}) WHERE $text IS NOT NULL
// include KIND/_searchable
// include KIND/_member
WITH * WHERE isClass
// include KIND/_texts
WITH *, toLower(replace($text, '_', ' ')) AS phrase
// A text fits if it holds the phrase, or if each word of the phrase begins one of its own.
WITH *, [word IN split(replace(phrase, '-', ' '), ' ') WHERE word <> '' | ' ' + word] AS words
WITH *, [texts IN [[label] + labels, synonyms] |
          [pair IN [text IN texts | [text, toLower(replace(text, '_', ' '))]]
           WHERE pair[1] CONTAINS phrase OR words <> [] AND all(word IN words WHERE
             ' ' + replace(replace(replace(pair[1], '-', ' '), '(', ' '), '/', ' ') CONTAINS word)
           | pair[0]]] AS fitting,
     hasTheId OR coalesce($text IN c.alternativeIds, false) AS isById
WITH *, CASE WHEN isById THEN [$text] WHEN fitting[0] <> [] THEN fitting[0] ELSE fitting[1] END AS texts
WHERE texts <> []
// The shortest text is the nearest to the words. A label scores above a half, and a synonym up to that.
WITH store, ontology, c, id, isById OR fitting[0] <> [] AS isLabel, reduce(best = texts[0], text IN texts |
       CASE WHEN [size(text), text] < [size(best), best] THEN text ELSE best END) AS matched
WITH store, ontology, c, id, matched, CASE WHEN isLabel THEN 0.5 ELSE 0.0 END
     + CASE WHEN size($text) < size(matched) THEN 0.5 * size($text) / size(matched) ELSE 0.5 END AS score
ORDER BY score DESC, size(matched), id LIMIT $limit
WITH store, ontology, c, matched, score
// include explore/_described
RETURN c AS node, id, label, matched, clusterId, score

// name: topic_clusters
// include explore/_in_topic
// include explore/_summaries

// name: topic_members
// include explore/_in_topic
RETURN c AS node, id, label, clusterId, isAttractor
ORDER BY id

// name: topic_named
// The highest topic that is the node $element, has the label $text, or has the head $head.
MATCH (topic:OntopartTopic {ontology: $ontology})
WITH topic, CASE WHEN elementId(topic) = $element THEN 0 WHEN topic.label = $text THEN 1
                 WHEN toLower(topic.label) = toLower($text) THEN 2 WHEN topic.head = $head THEN 3 END AS rank
WHERE rank IS NOT NULL
RETURN topic.id AS topicId ORDER BY rank, topicId LIMIT 1

// name: topics
// Unless they carry on earlier ones, ids go level by level, with at most 30 at the top.
CALL () {
  MATCH (record:OntopartOntology {name: $ontology}) WHERE coalesce($topicId, -1) = -1
  UNWIND coalesce(record.topTopics, range(0, 29)) AS id
  MATCH (topic:OntopartTopic {ontology: $ontology, id: id}) WHERE topic.parent IS NULL
  RETURN topic
  UNION ALL
  MATCH (:OntopartTopic {ontology: $ontology, id: $topicId})<-[:SUBTOPIC_OF]-(topic:OntopartTopic)
  RETURN topic
}
// include explore/_topic

// name: topics_of
// include explore/_cluster_of
MATCH (cluster:OntopartCluster {id: clusterId})-[:IN_TOPIC]->()-[:SUBTOPIC_OF*0..]->(topic:OntopartTopic)
WHERE topic.ontology = $ontology
// include explore/_topic

// name: _classes
// Each class of an ontology. Whoever runs a query puts its classes' labels in place of Class.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
MATCH (c:Class)
// include explore/_described

// name: _cluster_id
// The `clusterId` of `c`.
WITH *, toIntegerOrNull(CASE WHEN coalesce(c.clusterOntology, $ontology) = $ontology
                        THEN c.clusterId ELSE c['clusterId_' + $ontology] END) AS clusterId

// name: _cluster_of
// include explore/_entity
// include explore/_cluster_id

// name: _crossings
// Each edge from a class `c` of one cluster to a class `other` of the cluster `otherId`.
// include explore/_in_cluster
// include KIND/_edges
WITH c, id, label, other, max(weight) AS weight,
     toIntegerOrNull(CASE WHEN coalesce(other.clusterOntology, $ontology) = $ontology
                     THEN other.clusterId ELSE other['clusterId_' + $ontology] END) AS otherId
WHERE otherId <> $clusterId AND weight > 0

// name: _described
// Each `c` at hand that is in the ontology, with its `id`, `label`, `clusterId` and `isAttractor`.
// include KIND/_member
// include KIND/_shown
WITH *, CASE WHEN coalesce(c.clusterOntology, $ontology) = $ontology THEN '' ELSE '_' + $ontology END AS suffix
WITH *, toIntegerOrNull(c['clusterId' + suffix]) AS clusterId,
     coalesce(c['isAttractor' + suffix] = true, false) AS isAttractor

// name: _entity
// The entity `c` with the id $element.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
MATCH (c) WHERE elementId(c) = $element

// name: _in_cluster
WITH [$clusterId] AS clusterIds
// include explore/_in_clusters

// name: _in_clusters
// Each class of the clusters `clusterIds`, by the indexes. An edit may have left an id as text.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
CALL (clusterIds) {
  MATCH (c:Class) WHERE c.clusterId IN clusterIds + [id IN clusterIds | toString(id)]
    AND coalesce(c.clusterOntology, $ontology) = $ontology
  RETURN c
  UNION ALL
  // Shared classes whose plain properties another ontology holds.
  MATCH (c:Class) WHERE c.clusterOntology IS NOT NULL AND c.clusterOntology <> $ontology
    AND toIntegerOrNull(c['clusterId_' + $ontology]) IN clusterIds
  RETURN c
}
// include explore/_described

// name: _in_topic
// Each class of a topic and its subtopics.
MATCH (topic:OntopartTopic {ontology: $ontology, id: $topicId})
MATCH (topic)<-[:SUBTOPIC_OF*0..]-()<-[:IN_TOPIC]-(cluster:OntopartCluster)
WITH collect(cluster.id) AS clusterIds
// include explore/_in_clusters

// name: _mapped
// Each mapping `r` from `c` to an entity `other` of `otherOntology`, whichever way it was stored.
MATCH (c)-[r:MAPS_TO]-(other)
WITH store, r, other,
     CASE WHEN startNode(r) = c AND r.sourceOntology = $ontology THEN r.targetOntology
          WHEN endNode(r) = c AND r.targetOntology = $ontology THEN r.sourceOntology END AS otherOntology
WHERE otherOntology IS NOT NULL
WITH store, r, other, otherOntology,
     toIntegerOrNull(CASE WHEN coalesce(other.clusterOntology, otherOntology) = otherOntology
                     THEN other.clusterId ELSE other['clusterId_' + otherOntology] END) AS otherId

// name: _spellings
// The forms of $id that are compared: `expanded` as an OBO id, the `iri` of any id in it, the `local`
// name of that, and patterns that ignore case, spaces, underscores and hyphens.
WITH *, 'http://purl.obolibrary.org/obo/' AS obo,
     {rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#', rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
      owl: 'http://www.w3.org/2002/07/owl#', xsd: 'http://www.w3.org/2001/XMLSchema#'} AS prefixes,
     // As enrichment tools write a term: "GO:0006915~apoptosis", or "apoptosis (GO:0006915)".
     CASE WHEN $id =~ '(?s)[A-Za-z]+:\\d+(~| [!A-Za-z(]).*' THEN split(split($id, '~')[0], ' ')[0]
          WHEN $id =~ '(?s).*[(\\[][A-Za-z]+:\\d+[)\\]]'
            THEN last(split(replace(left($id, size($id) - 1), '[', '('), '('))
          ELSE $id END AS bare
WITH *, [name IN [$id, bare] |
          CASE WHEN NOT name CONTAINS ':' OR name =~ '(?s)urn:.*|[^:]*://.*' THEN name
          ELSE coalesce(prefixes[split(name, ':')[0]], obo + split(name, ':')[0] + '_')
               + substring(name, size(split(name, ':')[0]) + 1) END] AS iris,
     [name IN [$id, replace($id, ':', '_')] |
       reduce(pattern = '(?iu)[\\s\\pZ_]*', at IN range(0, coalesce(size(name), 0) - 1) | pattern +
         CASE WHEN substring(name, at, 1) =~ '[\\s\\pZ_]' OR substring(name, at, 2) =~ '-[\\pL\\pN]' THEN ''
              WHEN substring(name, at, 1) =~ '[\\pL\\pN]' THEN '-?' + substring(name, at, 1) + '[\\s\\pZ_]*'
              ELSE '\\' + substring(name, at, 1) + '[\\s\\pZ_]*' END)] AS patterns
WITH store, ontology, obo, iris[0] AS expanded, patterns[0] AS loosely, patterns[1] AS looselyLocal,
     CASE WHEN bare =~ '[A-Za-z]+_\\d+' THEN obo + bare ELSE iris[1] END AS iri
WITH *, last(split(iri, coalesce(head([mark IN ['#', '/'] WHERE iri CONTAINS mark]), ':'))) AS local

// name: _summaries
// The clusters of the classes at hand, as they are after any edit.
WITH clusterId, count(*) AS size, min([NOT isAttractor, id, label]) AS head
// They meet their nodes by grouping, since a graph that was adopted in Cypher has no index to seek in.
WITH collect(clusterId) AS ids, collect({id: clusterId, size: size, head: head}) AS counts
CALL (ids, counts) {
  UNWIND counts AS counted
  RETURN counted.id AS clusterId, counted, null AS stored
  UNION ALL
  MATCH (stored:OntopartCluster) WHERE stored.id IN ids
  RETURN stored.id AS clusterId, null AS counted, stored
}
WITH clusterId, collect(counted)[0] AS counted, collect(stored)[0] AS stored
WITH clusterId, counted.size AS size, counted.head AS head, stored
// A cluster's name holds for as long as its attractor does.
RETURN clusterId, size, CASE WHEN stored.attractor = head[1] THEN stored.label ELSE head[2] END AS label,
       CASE WHEN NOT head[0] THEN head[1] END AS attractor
ORDER BY size DESC, clusterId

// name: _topic
RETURN topic AS node, topic.id AS topicId, topic.parent AS parentId, topic.label AS label,
       topic.head AS head, topic.size AS size, topic.below AS below
ORDER BY topicId
