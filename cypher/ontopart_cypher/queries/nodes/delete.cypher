// A node that still has relationships stays: they are someone else's.
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
WITH id, n, EXISTS { (n)--() } AS linked
FOREACH (_ IN CASE WHEN linked THEN [] ELSE [1] END | DELETE n)
RETURN collect(CASE WHEN linked THEN id END) AS rows
