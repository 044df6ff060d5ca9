// The node of each cluster, and the links between those.

// name: create_clusters
UNWIND $rows AS row
CREATE (cluster:Cluster:OntopartCluster
        {ontology: $ontology, id: row[0], size: row[1], label: row[2], attractor: row[3],
         kind: row[4], colour: row[5], fingerprint: row[6]})
RETURN collect([cluster.id, elementId(cluster)]) AS rows

// name: create_links
UNWIND $rows AS row
MATCH (a) WHERE elementId(a) = row[0]
MATCH (b) WHERE elementId(b) = row[1]
CREATE (a)-[:CLUSTER_LINK {weight: row[2]}]->(b)

// name: delete_clusters
UNWIND $rows AS id
MATCH (cluster) WHERE elementId(cluster) = id
DETACH DELETE cluster

// name: delete_links
UNWIND $rows AS id
MATCH ()-[link]->() WHERE elementId(link) = id
DELETE link

// name: drop
MATCH (cluster:OntopartCluster {ontology: $ontology})
DETACH DELETE cluster

// name: ids
MATCH (cluster:OntopartCluster)
RETURN collect(cluster.id) AS rows

// name: read
MATCH (cluster:OntopartCluster {ontology: $ontology})
RETURN collect([cluster.id, elementId(cluster), cluster.size, cluster.label, cluster.attractor,
                cluster.kind, cluster.colour, cluster.fingerprint,
                head([(cluster)-[:IN_TOPIC]->(topic:OntopartTopic) | topic.id]),
                [(cluster)-[link:CLUSTER_LINK]->(other) | [other.id, link.weight, elementId(link)]]
               ]) AS rows
