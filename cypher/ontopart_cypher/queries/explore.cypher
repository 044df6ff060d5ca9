// The questions about a stored partition. Python and the plugin's procedures both run these.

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

// name: mappings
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

// name: members
// include explore/_in_cluster
RETURN c AS node, id, label, clusterId, isAttractor
ORDER BY isAttractor DESC, id

// name: named
// The entities that $id names best. The ranks are those of model/lookup.py.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
// include explore/_spellings
WITH *, COLLECT {
  UNWIND [$id, expanded] AS uri
  MATCH (c:Resource {uri: uri}) WHERE $ontology IN c.ontologies
  RETURN c
} AS byId
CALL (store, ontology, iri, local, byId) {
  UNWIND byId[..1] AS c
  RETURN c
  UNION ALL
  WITH * WHERE byId = []
// include explore/_nameable
  RETURN c
}
WITH * WHERE $ontology IN c.ontologies AND (NOT $classesOnly OR (c:Class))
WITH *, CASE WHEN ontology.plainGraph THEN toString(c[coalesce(store.n10s_name, 'name')]) ELSE c.uri END AS id,
     [text IN [] + coalesce(c[coalesce(store.n10s_label, 'label')], []) + coalesce(c.labels, []) | toString(text)] AS labels,
     [] + coalesce(c.synonyms, []) AS synonyms
WITH *, last(split(id, coalesce(head([mark IN ['#', '/'] WHERE id CONTAINS mark]), ':'))) AS localName,
     [at IN range(0, size(synonyms) - 1) WHERE toString(synonyms[at]) =~ loosely | c.synonymScopes[at]] AS scopes
WITH c, CASE WHEN id = $id THEN 0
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
WITH c, rank, rank > 1 AND coalesce(c.obsolete = true, false) AS isLastResort ORDER BY c.uri
WITH isLastResort, rank, collect(c.uri) AS uris
RETURN uris[..5] AS uris ORDER BY isLastResort, rank LIMIT 1

// name: neighbours
// include explore/_crossings
WITH otherId, sum(weight) AS weight
OPTIONAL MATCH (cluster:OntopartCluster {id: otherId})
RETURN otherId AS clusterId, cluster.label AS label, weight
ORDER BY weight DESC, clusterId

// name: search
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
WITH *, COLLECT {
  UNWIND [$text, 'http://purl.obolibrary.org/obo/' + replace($text, ':', '_')]
         + [namespace IN coalesce(ontology.namespaces, []) WHERE $text CONTAINS ':'
            | namespace + replace($text, ':', '_')] AS uri
  MATCH (c:Resource {uri: uri}) WHERE $ontology IN c.ontologies
  RETURN DISTINCT c
} AS byId
CALL (store, byId) {
  UNWIND byId AS c
  RETURN c
  UNION ALL
  WITH *, $text AS sought WHERE byId = []
// include explore/_holding
  RETURN c
}
WITH store, ontology, c, byId WHERE (c:Class)
WITH store, ontology, c, CASE WHEN byId <> [] OR $text IN c.alternativeIds THEN [$text] ELSE
       [text IN [toString(coalesce(head([] + c[coalesce(store.n10s_label, 'label')]), c[coalesce(store.n10s_name, 'name')]))]
                + coalesce(c.labels, []) + coalesce(c.synonyms, [])
        WHERE toLower(replace(text, '_', ' ')) CONTAINS toLower(replace($text, '_', ' '))] END AS texts
WHERE texts <> [] AND $ontology IN c.ontologies
// The shortest text that holds the words is the nearest to them.
WITH store, ontology, c, reduce(best = texts[0], text IN texts |
       CASE WHEN [size(text), text] < [size(best), best] THEN text ELSE best END) AS matched
WITH * ORDER BY size(matched), CASE WHEN ontology.plainGraph THEN c[coalesce(store.n10s_name, 'name')] ELSE c.uri END
LIMIT $limit
// include explore/_described
RETURN c AS node, id, label, matched, clusterId

// name: topic_clusters
// include explore/_in_topic
// include explore/_summaries

// name: topic_members
// include explore/_in_topic
RETURN c AS node, id, label, clusterId, isAttractor
ORDER BY id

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
// Each class of an ontology. Whoever runs a query puts n10s's name for Class in place of ours.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
MATCH (c:Class)
// include explore/_described

// name: _cluster_of
// include explore/_entity
WITH toIntegerOrNull(CASE WHEN coalesce(c.clusterOntology, $ontology) = $ontology
                     THEN c.clusterId ELSE c['clusterId_' + $ontology] END) AS clusterId

// name: _crossings
// Each edge from a class `c` of one cluster to a class `other` of the cluster `otherId`.
// include explore/_in_cluster
CALL (store, c) {
  MATCH (c)-[r]-(other:Resource)
  WHERE $ontology IN r.ontologies AND type(r) <> 'DISJOINT_WITH'
  RETURN other, coalesce(r.weight, 1.0) AS weight
  UNION ALL
  WITH [coalesce(store.n10s_DOMAIN, 'DOMAIN'), 'DOMAIN_INCLUDES'] AS domains,
       [coalesce(store.n10s_RANGE, 'RANGE'), 'RANGE_INCLUDES'] AS ranges
  MATCH (c)<-[near]-(property)-[far]->(other:Resource)
  WHERE coalesce(store.n10s_Relationship, 'Relationship') IN labels(property)
    AND $ontology IN near.ontologies AND $ontology IN far.ontologies
    AND (type(near) IN domains AND type(far) IN ranges OR type(near) IN ranges AND type(far) IN domains)
  RETURN other, 1.0 AS weight
}
WITH c, id, label, other, max(weight) AS weight,
     toIntegerOrNull(CASE WHEN coalesce(other.clusterOntology, $ontology) = $ontology
                     THEN other.clusterId ELSE other['clusterId_' + $ontology] END) AS otherId
WHERE otherId <> $clusterId AND weight > 0

// name: _described
// Each class `c` at hand, with its `id`, `label`, `clusterId` and `isAttractor`.
WITH *, c[coalesce(store.n10s_name, 'name')] AS name,
     CASE WHEN coalesce(c.clusterOntology, $ontology) = $ontology THEN '' ELSE '_' + $ontology END AS suffix
WHERE $ontology IN c.ontologies
WITH *, CASE WHEN ontology.plainGraph THEN name ELSE c.uri END AS id,
     toString(coalesce(head([] + c[coalesce(store.n10s_label, 'label')]), name)) AS label,
     toIntegerOrNull(c['clusterId' + suffix]) AS clusterId,
     coalesce(c['isAttractor' + suffix] = true, false) AS isAttractor

// name: _entity
// The entity `c` with that $uri.
MATCH (store:OntopartStore), (c:Resource {uri: $uri})

// name: _fields
// The `keys` of the label and of the name, as Lucene's queries spell them.
WITH *, [key IN [coalesce(store.n10s_label, 'label'), coalesce(store.n10s_name, 'name')] |
       reduce(text = '', part IN split(key, '') | text + CASE WHEN part =~ '\\w' THEN '' ELSE '\\' END + part)] AS keys

// name: _holding
// Each `c` that may have a text that holds `sought`, by the index of words where there is one.
// Its analyzer lowers each letter on its own, and splits at whatever is no letter.
WITH *, replace(toLower(sought), 'i\u0307', 'i') AS lowered
WITH *, split(reduce(text = '', letter IN [at IN range(0, size(lowered) - 1) | substring(lowered, at, 1)] |
          text + CASE WHEN letter IN ['\u03c2', '\u03c3'] THEN '?' WHEN letter =~ '\\p{L}' THEN letter ELSE ' ' END), ' ') AS pieces
// The first piece may be the end of a word, and the last its start.
WITH *, [at IN range(1, size(pieces) - 1) WHERE pieces[at] <> '' |
          left(pieces[at], 30) + CASE WHEN at = size(pieces) - 1 OR size(pieces[at]) > 30 THEN '*' ELSE '' END][..8] AS words
// Only a leading * has to go through the whole vocabulary, so it is spared where it narrows little.
WITH *, words + CASE WHEN pieces[0] = '' OR any(word IN words WHERE size(word) > 4) THEN []
                ELSE ['*' + left(pieces[0], 30) + '*'] END AS words
// include explore/_fields
WITH *, ':(' + reduce(text = '', word IN words | text + ' +' + word) + ') ' AS inField,
     $indexed AND words <> [] AS indexed
CALL (inField, indexed, keys) {
  WITH * WHERE indexed
  // The name stands for the label only where there is none.
  CALL db.index.fulltext.queryNodes('ontopart_words',
    keys[0] + inField + 'labels' + inField + 'synonyms' + inField + 'alternativeIds' + inField
    + '(+' + keys[1] + inField + '-' + keys[0] + ':*)') YIELD node
  RETURN node AS c
  UNION ALL
  // Without the LIMIT, the planner would scan first and then ask whether it had to.
  WITH * WHERE NOT indexed
  WITH * LIMIT 1
  MATCH (c:Resource)
  RETURN c
}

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
MATCH (c)-[r:MAPS_TO]-(other:Resource)
WITH store, r, other,
     CASE WHEN startNode(r) = c AND r.sourceOntology = $ontology THEN r.targetOntology
          WHEN endNode(r) = c AND r.targetOntology = $ontology THEN r.sourceOntology END AS otherOntology
WHERE otherOntology IS NOT NULL
WITH store, r, other, otherOntology,
     toIntegerOrNull(CASE WHEN coalesce(other.clusterOntology, otherOntology) = otherOntology
                     THEN other.clusterId ELSE other['clusterId_' + otherOntology] END) AS otherId

// name: _nameable
// Each `c` that $id may name other than by its id. The index of words splits at whatever is no letter,
// so a text that fits $id loosely has a word that $id's letters begin with, and one that they end with.
WITH *, [name IN [$id, local] |
          reduce(letters = '', letter IN [at IN range(0, coalesce(size(name), 0) - 1) | left(toLower(substring(name, at, 1)), 1)] |
            letters + CASE WHEN letter IN ['\u03c2', '\u03c3'] THEN '?' WHEN letter =~ '\\pL' THEN letter ELSE '' END)] AS spellings
// Lucene takes 1,024 terms in a query, which allows for words of 80 letters.
WITH *, [letters IN spellings | CASE WHEN letters = '' THEN ':(0) ' ELSE
          ':(+(' + reduce(terms = '', n IN range(1, size(letters))[..80] | terms + left(letters, n) + ' ') + ') +('
          + reduce(terms = '', n IN range(1, size(letters))[..80] | terms + right(letters, n) + ' ') + ')) ' END] AS inField,
     $indexed AND spellings[0] <> '' AND NOT $id =~ '(?s).*\\pL{81}.*' AS indexed
// include explore/_fields
CALL (store, ontology, iri, local, inField, keys, indexed) {
  UNWIND [iri] + [namespace IN coalesce(ontology.namespaces, []) | namespace + $id] AS uri
  MATCH (c:Resource {uri: uri})
  RETURN c
  UNION
  WITH * WHERE indexed
  CALL db.index.fulltext.queryNodes('ontopart_words',
    keys[0] + inField[0] + 'labels' + inField[0] + 'synonyms' + inField[0] + 'alternativeIds' + inField[1]) YIELD node
  RETURN node AS c
  UNION
  // Thousands of local names may differ only in their number, so a few show how to spell the rest.
  WITH * WHERE indexed
  CALL db.index.fulltext.queryNodes('ontopart_words', keys[1] + inField[0] + keys[1] + inField[1], {limit: 200}) YIELD node
  UNWIND [node.uri, rtrim(node.uri, '0123456789') + substring(local, size(rtrim(local, '0123456789')))] AS uri
  MATCH (c:Resource {uri: uri})
  RETURN c
  UNION
  // Without the LIMIT, the planner would scan first and then ask whether it had to.
  WITH * WHERE NOT indexed OR ontology.namespaces IS NULL
  WITH * LIMIT 1
  MATCH (c:Resource) WHERE NOT indexed OR c[coalesce(store.n10s_name, 'name')] IN [$id, local]
  RETURN c
}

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
// A module's name holds for as long as its attractor does.
OPTIONAL MATCH (stored:OntopartCluster {id: clusterId}) WHERE stored.attractor = head[1]
RETURN clusterId, size, coalesce(stored.label, head[2]) AS label,
       CASE WHEN NOT head[0] THEN head[1] END AS attractor
ORDER BY size DESC, clusterId

// name: _topic
RETURN topic AS node, topic.id AS topicId, topic.parent AS parentId, topic.label AS label,
       topic.head AS head, topic.size AS size, topic.below AS below
ORDER BY topicId
