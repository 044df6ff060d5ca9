// include explore/_classes
WITH c, id, label, clusterId,
     [text IN [label] + coalesce(c.labels, []) + coalesce(c.synonyms, [])
      WHERE toLower(replace(text, '_', ' ')) CONTAINS toLower(replace($text, '_', ' '))] AS texts
UNWIND texts AS text
// The shortest text that holds the words is the nearest to them.
WITH c, id, label, clusterId, min([size(text), text])[1] AS matched
RETURN c AS node, id, label, matched, clusterId
ORDER BY size(matched), id
LIMIT $limit
