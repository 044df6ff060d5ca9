// The entities that $id names best. model/lookup.py ranks the ways to name one alike.
MATCH (store:OntopartStore), (ontology:OntopartOntology {name: $ontology})
WITH *, replace($id, ':', '_') AS local, toLower(replace($id, '_', ' ')) AS loose
WITH *, COLLECT {
  UNWIND [$id, 'http://purl.obolibrary.org/obo/' + local] AS uri
  MATCH (c:Resource {uri: uri}) WHERE $ontology IN c.ontologies
  RETURN c
} AS byId
CALL (store, ontology, local, loose, byId) {
  UNWIND byId[..1] AS c
  RETURN c, 0 AS rank
  UNION ALL
  WITH * WHERE byId = [] AND NOT $id =~ '(?s)\\w+://.*'
  CALL (store, ontology, local) {
    UNWIND coalesce(ontology.namespaces, []) AS namespace
    MATCH (c:Resource) WHERE c.uri IN [namespace + $id, namespace + local]
    RETURN c
    UNION
    WITH ' ' + $id + ' ' AS sought
// include explore/_holding
    RETURN c
    UNION
    WITH * WHERE ontology.namespaces IS NULL
    WITH * LIMIT 1
    MATCH (c:Resource) WHERE c[coalesce(store.n10s_name, 'name')] IN [$id, local]
    RETURN c
  }
  WITH * WHERE $ontology IN c.ontologies
  WITH *, c[coalesce(store.n10s_name, 'name')] AS name,
       [text IN [] + coalesce(c[coalesce(store.n10s_label, 'label')], []) + coalesce(c.labels, []) | toString(text)] AS labels,
       [] + coalesce(c.synonyms, []) AS synonyms
  WITH *, [at IN range(0, size(synonyms) - 1)
           WHERE toLower(replace(toString(synonyms[at]), '_', ' ')) = loose | c.synonymScopes[at]] AS scopes
  RETURN c, CASE WHEN ontology.plainGraph AND name = $id THEN 0
                 WHEN $id IN c.alternativeIds THEN 1
                 WHEN name = $id THEN 2
                 WHEN $id IN labels THEN 3
                 WHEN any(text IN labels WHERE toLower(replace(text, '_', ' ')) = loose) THEN 4
                 WHEN 'exact' IN scopes THEN 5
                 WHEN scopes <> [] THEN 6
                 WHEN NOT ontology.plainGraph AND toLower(name) = toLower(local) THEN 7 END AS rank
}
WITH c, rank, coalesce(c.obsolete = true, false) AS obsolete WHERE rank IS NOT NULL
WITH c, rank, obsolete ORDER BY c.uri
WITH obsolete, rank, collect(c.uri) AS uris
RETURN uris[..5] AS uris ORDER BY obsolete, rank LIMIT 1
