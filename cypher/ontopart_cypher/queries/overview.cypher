// The node of each cluster, and the links between those.

// name: create_clusters
UNWIND $rows AS row
CREATE (cluster:OntopartCluster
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

// name: label
// Gives the overview's nodes a short label, or takes it from them once the user has it too.
WITH EXISTS { MATCH (n:Cluster) WHERE NOT n:OntopartCluster } AS isClusterTaken,
     EXISTS { MATCH (n:Topic) WHERE NOT n:OntopartTopic } AS isTopicTaken
CALL (isClusterTaken) {
  MATCH (n:OntopartCluster {ontology: $ontology}) WHERE (n:Cluster) = isClusterTaken
  FOREACH (_ IN CASE WHEN isClusterTaken THEN [] ELSE [1] END | SET n:Cluster)
  FOREACH (_ IN CASE WHEN isClusterTaken THEN [1] ELSE [] END | REMOVE n:Cluster)
}
CALL (isTopicTaken) {
  MATCH (n:OntopartTopic {ontology: $ontology}) WHERE (n:Topic) = isTopicTaken
  FOREACH (_ IN CASE WHEN isTopicTaken THEN [] ELSE [1] END | SET n:Topic)
  FOREACH (_ IN CASE WHEN isTopicTaken THEN [1] ELSE [] END | REMOVE n:Topic)
}
RETURN CASE WHEN isClusterTaken THEN ['Cluster'] ELSE [] END
     + CASE WHEN isTopicTaken THEN ['Topic'] ELSE [] END AS rows

// name: link
// Makes IN_CLUSTER lead from each class to its cluster, and to no other of the ontology.
CALL () {
// include explore/_classes
  RETURN clusterId, c, null AS cluster
  UNION ALL
  MATCH (cluster:OntopartCluster {ontology: $ontology})
  RETURN cluster.id AS clusterId, null AS c, cluster
}
WITH clusterId, collect(c) AS classes, collect(cluster)[0] AS cluster WHERE cluster IS NOT NULL
CALL (cluster, classes) {
  MATCH (cluster)<-[link:IN_CLUSTER]-(linked) WHERE NOT linked IN classes
  DELETE link
}
UNWIND classes AS c
WITH c, cluster WHERE NOT EXISTS { (c)-[:IN_CLUSTER]->(cluster) }
CREATE (c)-[:IN_CLUSTER]->(cluster)

// name: read
MATCH (cluster:OntopartCluster {ontology: $ontology})
RETURN collect([cluster.id, elementId(cluster), cluster.size, cluster.label, cluster.attractor,
                cluster.kind, cluster.colour, cluster.fingerprint,
                head([(cluster)-[:IN_TOPIC]->(topic:OntopartTopic) | topic.id]),
                [(cluster)-[link:CLUSTER_LINK]->(other) | [other.id, link.weight, elementId(link)]]
               ]) AS rows

// name: topics_of
MATCH (cluster:OntopartCluster) WHERE cluster.id IN $ids
WITH cluster WHERE cluster.ontology = $ontology
MATCH (cluster)-[:IN_TOPIC]->(topic:OntopartTopic)
RETURN collect([cluster.id, cluster.label, topic.id]) AS rows

// name: unlink
MATCH (:OntopartCluster {ontology: $ontology})<-[link:IN_CLUSTER]-()
DELETE link

// name: unlink_nodes
UNWIND $rows AS id
MATCH (n)-[link:IN_CLUSTER]->(:OntopartCluster {ontology: $ontology}) WHERE elementId(n) = id
DELETE link
