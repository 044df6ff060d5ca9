// The queries that the guide in Neo4j Browser offers.

// name: border
// include guide/_latest
MATCH (one:Cluster {ontology: name})-[link:CLUSTER_LINK]->(other)
WITH one, other ORDER BY abs(link.weight - 10) LIMIT 1
MATCH (a:Class {clusterId: one.id})-[r]-(b:Class {clusterId: other.id})
RETURN a, r, b LIMIT 50

// name: cluster
// include guide/_latest
MATCH (cluster:Cluster {ontology: name})
WITH cluster ORDER BY abs(cluster.size - 12) LIMIT 1
MATCH (c:Class {clusterId: cluster.id})
RETURN c ORDER BY c.isAttractor DESC LIMIT 100

// name: mappings
MATCH (a:Class)-[m:MAPS_TO]->(b:Class)
WITH a.clusterId AS one, b.clusterId AS other, collect(m) AS mappings
ORDER BY size(mappings) DESC LIMIT 1
UNWIND mappings[..5] AS m
RETURN startNode(m), m, endNode(m)

// name: topics
// include guide/_latest
MATCH (topic:Topic {ontology: name}) WHERE topic.parent IS NULL
OPTIONAL MATCH (topic)-[link:TOPIC_LINK]->()
RETURN topic, link ORDER BY topic.size DESC

// name: _latest
MATCH (o:OntopartOntology) WHERE o.partitionedAt IS NOT NULL
WITH o.name AS name ORDER BY o.partitionedAt DESC LIMIT 1
