// The queries that the guide in Neo4j Browser offers. They need no plugin.

// name: border
// include guide/_chosen
MATCH (one:OntopartCluster {ontology: ontology})-[link:CLUSTER_LINK]-(other)
WITH ontology, one, other ORDER BY coalesce(one.label = $name, false) DESC, abs(link.weight - 5) LIMIT 1
MATCH (a) WHERE one.id IN [a.clusterId, a['clusterId_' + ontology]] AND ontology IN coalesce(a.ontologies, []) + coalesce(a.adoptedBy, [])
MATCH (a)-[r]-(b) WHERE other.id IN [b.clusterId, b['clusterId_' + ontology]]
RETURN a, r, b LIMIT 25

// name: class
// include guide/_chosen
MATCH (o:OntopartOntology {name: ontology}), (c) WHERE ontology IN coalesce(c.ontologies, []) + coalesce(c.adoptedBy, [])
  AND ($name IS NULL OR any(key IN coalesce(o.labelKeys, ['label', 'name']) WHERE toLower(toString(head([] + c[key]))) = toLower($name)))
MATCH (cluster:OntopartCluster {id: coalesce(c['clusterId_' + ontology], c.clusterId)})
WITH c, cluster LIMIT 1
MATCH topics = (cluster)-[:IN_TOPIC]->()-[:SUBTOPIC_OF*0..]->()
OPTIONAL MATCH mapping = (c)-[:MAPS_TO]-()
RETURN c, topics, mapping

// name: cluster
// include guide/_chosen
MATCH (cluster:OntopartCluster {ontology: ontology})
WITH ontology, cluster ORDER BY coalesce(cluster.label = $name, false) DESC, abs(cluster.size - 12) LIMIT 1
MATCH (c) WHERE cluster.id IN [c.clusterId, c['clusterId_' + ontology]] AND ontology IN coalesce(c.ontologies, []) + coalesce(c.adoptedBy, [])
RETURN c ORDER BY c.isAttractor DESC LIMIT 100

// name: mappings
MATCH (a)-[m:MAPS_TO]->(b) WHERE $ontology IS NULL OR $ontology IN [m.sourceOntology, m.targetOntology]
WITH a.clusterId AS one, b.clusterId AS other, collect(m) AS mappings
ORDER BY size(mappings) DESC LIMIT 1
UNWIND mappings[..5] AS m
RETURN startNode(m), m, endNode(m)

// name: ontologies
MATCH (o:OntopartOntology)
RETURN o.name AS ontology, o.classes AS classes, o.clusters AS clusters, o.topics AS topics ORDER BY ontology

// name: topics
// include guide/_chosen
MATCH (topic:OntopartTopic {ontology: ontology}) WHERE topic.parent IS NULL
OPTIONAL MATCH (topic)-[link:TOPIC_LINK]->()
RETURN topic, link ORDER BY topic.size DESC

// name: _chosen
MATCH (o:OntopartOntology) WHERE o.partitionedAt IS NOT NULL AND o.name = coalesce($ontology, o.name)
WITH o.name AS ontology ORDER BY o.partitionedAt DESC LIMIT 1
