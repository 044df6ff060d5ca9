// The labels that colour Neo4j Browser.

// name: clusters
MATCH (n:OntopartCluster {ontology: $ontology})
WITH n, n AS cluster, n.colour AS colour
// include style/_relabel

// name: nodes
UNWIND $rows AS row
MATCH (n) WHERE elementId(n) = row
// One seek for each cluster, since seeks are slow in a transaction that has changed the index.
WITH CASE WHEN n.clusterOntology = '' THEN null ELSE n.clusterId END AS id, collect(n) AS nodes
OPTIONAL MATCH (cluster:OntopartCluster {id: id})
UNWIND nodes AS n
// A clusterId of the user's own may equal the id of a cluster.
WITH n, cluster, CASE WHEN cluster.ontology IN coalesce(n.ontologies, []) + coalesce(n.adoptedBy, [])
                 THEN cluster.colour END AS colour
// include style/_relabel

// name: _relabel
// Gives `n` the labels that its `cluster`'s `colour` calls for. Without one, it has none of ours.
WITH n, CASE WHEN colour IS NULL THEN [] ELSE
          [$colours[colour - 1]]
          + CASE WHEN n.isAttractor = true THEN ['Attractor'] ELSE [] END
          + CASE WHEN n <> cluster AND n[$labelKey] IS NULL THEN ['Unlabelled'] ELSE [] END
        END AS wanted,
     CASE WHEN any(label IN labels(n) WHERE label IN $colours)
          THEN [label IN labels(n) WHERE label IN $colours + ['Attractor', 'Unlabelled']]
          ELSE [] END AS had
WITH n, [label IN wanted WHERE NOT label IN had] AS added,
     [label IN had WHERE NOT label IN wanted] AS removed
WHERE added + removed <> []
SET n:$(added)
REMOVE n:$(removed)
