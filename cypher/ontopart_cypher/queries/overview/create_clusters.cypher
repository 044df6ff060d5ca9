UNWIND $rows AS row
CREATE (cluster:Cluster:OntopartCluster
        {ontology: $ontology, id: row[0], size: row[1], label: row[2], attractor: row[3],
         kind: row[4], colour: row[5], fingerprint: row[6]})
RETURN collect([cluster.id, elementId(cluster)]) AS rows
