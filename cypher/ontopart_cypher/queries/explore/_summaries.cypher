// The clusters of the classes at hand, as they are after any edit.
WITH clusterId, count(*) AS size, min([NOT isAttractor, id, label]) AS head
// A module's name holds for as long as its attractor does.
OPTIONAL MATCH (stored:OntopartCluster {id: clusterId}) WHERE stored.attractor = head[1]
RETURN clusterId, size, coalesce(stored.label, head[2]) AS label,
       CASE WHEN NOT head[0] THEN head[1] END AS attractor
ORDER BY size DESC, clusterId
