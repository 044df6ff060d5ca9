// How the questions read an ontology that was imported. adopted.cypher has the same parts.

// name: _edges
// Each class `other` that an edge joins `c` to, with its `weight`.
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

// name: _fields
// The `keys` of the label and of the name, as Lucene's queries spell them.
WITH *, [key IN [coalesce(store.n10s_label, 'label'), coalesce(store.n10s_name, 'name')] |
       reduce(text = '', part IN split(key, '') | text + CASE WHEN part =~ '\\w' THEN '' ELSE '\\' END + part)] AS keys

// name: _holding
// Each `c` that may have a text that holds `sought` or its words, by the index of words where there is one.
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
// include imported/_fields
WITH *, [piece IN pieces WHERE piece <> '' | left(piece, 30) + '*'][..8] AS wordStarts
WITH *, ':((' + reduce(text = '', word IN words | text + ' +' + word) + ') ('
        + reduce(text = '', word IN wordStarts | text + ' +' + word) + ')) ' AS inField,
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

// name: _member
// Each `c` at hand that is in the ontology, and whether it is a class.
WITH *, (c:Class) AS isClass WHERE $ontology IN c.ontologies

// name: _nameable
// Each `c` that $id may name, by the indexes.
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
// include imported/_named_by_words
  RETURN c
}

// name: _named_by_words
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
// include imported/_fields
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

// name: _relatives
// Each parent and child `other` of `described`, and which of the two it is.
MATCH (described)-[r]-(other) WHERE $ontology IN r.ontologies AND type(r) IN [coalesce(store.n10s_SCO, 'SCO'), 'EDGE']
WITH *, startNode(r) = described AS isParent

// name: _searchable
// Each `c` that $text may fit, and whether that is its id.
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
// include imported/_holding
  RETURN c
}
WITH store, ontology, c, byId <> [] AS hasTheId

// name: _shown
// The `id` and `label` of `c`.
WITH *, c[coalesce(store.n10s_name, 'name')] AS name
WITH *, CASE WHEN ontology.plainGraph THEN toString(name) ELSE c.uri END AS id,
     toString(coalesce(head([] + c[coalesce(store.n10s_label, 'label')]), name)) AS label

// name: _texts
// What `_shown` gives, and the `labels`, `synonyms`, `synonymScopes` and `definition` of `c`.
// include imported/_shown
WITH *, [text IN [] + coalesce(c[coalesce(store.n10s_label, 'label')], []) + coalesce(c.labels, []) | toString(text)] AS labels,
     [text IN [] + coalesce(c.synonyms, []) | toString(text)] AS synonyms,
     [] + coalesce(c.synonymScopes, []) AS synonymScopes,
     toString(head([] + coalesce(c[coalesce(store.n10s_definition, 'definition')],
                                 c[coalesce(store.n10s_comment, 'comment')]))) AS definition

// name: _with_ids
// Each `c` whose `id` is among $ids.
UNWIND $ids AS id
MATCH (c:Resource {uri: id})
