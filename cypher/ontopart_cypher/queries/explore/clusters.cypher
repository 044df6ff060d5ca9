// include explore/_classes
WHERE clusterId IS NOT NULL
WITH clusterId, count(*) AS size, min([NOT isAttractor, id, label]) AS head
RETURN clusterId, size, head[2] AS label, CASE WHEN NOT head[0] THEN head[1] END AS attractor
ORDER BY size DESC, clusterId
