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
