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
                ELSE ['*' + left(pieces[0], 30) + '*'] END AS words,
     [key IN [coalesce(store.n10s_label, 'label'), coalesce(store.n10s_name, 'name')] |
       reduce(text = '', part IN split(key, '') | text + CASE WHEN part =~ '\\w' THEN '' ELSE '\\' END + part)] AS keys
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
