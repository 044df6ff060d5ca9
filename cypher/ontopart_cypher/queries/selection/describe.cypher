UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
RETURN collect([id, n.uri, coalesce(n.label, n.name, n.title), n.ontologies, n.clusterId,
                n.isAttractor]) AS rows
