// include nodes/_page
// What partitioning needs. An ordinary class takes a short row, without its long texts.
WITH n, $classLabel IN labels(n) AND NOT $propertyLabel IN labels(n) AND n.statements IS NULL
        AS ordinary
RETURN max(n.uri) AS last, count(n) AS count,
       collect(CASE WHEN ordinary THEN
         [elementId(n), n.uri, coalesce(n.labels, n[$labelKey]), n.labelLanguages, n.obsolete,
          n.clusterId, n.isAttractor, n.subcluster]
       END) AS ordinary,
       collect(CASE WHEN NOT ordinary THEN [elementId(n), labels(n), properties(n)] END) AS rows
