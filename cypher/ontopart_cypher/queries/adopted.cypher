// How the questions read a graph that was adopted: by the names in its record. It may have no index,
// so they scan its labels. imported.cypher has the same parts.

// name: _edges
// Each class `other` that an edge joins `c` to, with its `weight`.
CALL (ontology, c) {
  MATCH (c)-[r]-(other) WHERE type(r) IN ontology.linkTypes
  RETURN other
  UNION
  // n10s.rdf.import keeps a class expression as blank nodes.
  MATCH (c) (()-[]->(blank:Resource WHERE blank.uri STARTS WITH 'bnode://')){1,8} ()-[r]->(other)
  WHERE type(r) IN ontology.expressionTypes
  RETURN other
  UNION
  MATCH (c)<-[r]-(blank:Resource) ((inner:Resource WHERE inner.uri STARTS WITH 'bnode://')<-[]-()){1,8} (other)
  WHERE type(r) IN ontology.expressionTypes
  RETURN other
  UNION
  MATCH (c)<-[near]-(property)-[far]->(other)
  WHERE type(near) IN ontology.domainTypes AND type(far) IN ontology.rangeTypes
     OR type(near) IN ontology.rangeTypes AND type(far) IN ontology.domainTypes
  RETURN other
}
WITH *, 1.0 AS weight WHERE $ontology IN other.adoptedBy

// name: _member
// Each `c` at hand that is in the ontology, and whether it is a class.
WITH *, none(kind IN labels(c) WHERE kind IN ontology.propertyLabels) AS isClass
WHERE $ontology IN c.adoptedBy

// name: _nameable
// Each `c` that $id may name. Comparing ids is far quicker than comparing all texts.
WITH *, COLLECT {
  MATCH (c:Class) WHERE c[ontology.idKey] IN [$id, expanded] AND $ontology IN c.adoptedBy
  RETURN c
} AS byId
CALL (byId) {
  UNWIND byId AS c
  RETURN c
  UNION ALL
  // Without the LIMIT, the planner would scan first and then ask whether it had to.
  WITH * WHERE byId = []
  WITH * LIMIT 1
  MATCH (c:Class)
  RETURN c
}

// name: _relatives
// Each parent and child `other` of `described`, and which of the two it is.
MATCH (described)-[r]-(other) WHERE type(r) IN ontology.parentTypes + ontology.childTypes
WITH *, (startNode(r) = described) = (type(r) IN ontology.parentTypes) AS isParent

// name: _searchable
// Each `c` that $text may fit, and whether that is its id.
MATCH (c:Class)
WITH *, coalesce(toString(c[ontology.idKey]) IN [$text, 'http://purl.obolibrary.org/obo/' + replace($text, ':', '_')], false) AS hasTheId

// name: _shown
// The `id` and `label` of `c`.
// include adopted/_texts

// name: _texts
// The `id`, `label`, `labels`, `synonyms`, `synonymScopes` and `definition` of `c`.
WITH *, coalesce(toString(c[ontology.idKey]), elementId(c)) AS id,
     [keys IN [ontology.labelKeys, ontology.synonymKeys, ontology.definitionKeys] |
       [stored IN reduce(all = [], key IN keys | all + coalesce(c[key], [])) |
         // n10s may keep a language after an @.
         CASE WHEN ontology.languageTags AND stored =~ '(?s).*@[a-zA-Z]{2,3}(-\\w+)*'
              THEN [left(stored, size(stored) - size(last(split(stored, '@'))) - 1), toLower(last(split(stored, '@')))]
              ELSE [toString(stored), ''] END]] AS tagged
WITH *, [pairs IN [tagged[0], tagged[2]] |
          head(reduce(found = [], language IN [ontology.language, '', 'en'] |
                 found + [pair IN pairs WHERE pair[1] = language]) + pairs)[0]] AS preferred
WITH *, coalesce(preferred[0], CASE WHEN ontology.plainGraph THEN id
                 ELSE last(split(id, coalesce(head([mark IN ['#', '/'] WHERE id CONTAINS mark]), ':'))) END) AS label,
     [pair IN tagged[0] | pair[0]] AS labels, [pair IN tagged[1] | pair[0]] AS synonyms,
     reduce(all = [], at IN range(0, size(ontology.synonymKeys) - 1) |
       all + [text IN [] + coalesce(c[ontology.synonymKeys[at]], []) | ontology.synonymScopes[at]]) AS synonymScopes,
     preferred[1] AS definition

// name: _with_ids
// Each `c` whose `id` is among $ids.
MATCH (c:Class) WHERE c[ontology.idKey] IN $ids
WITH *, c[ontology.idKey] AS id
