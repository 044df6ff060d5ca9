MATCH (cluster:OntopartCluster {ontology: $ontology})
RETURN collect([cluster.id, elementId(cluster), cluster.size, cluster.label, cluster.attractor,
                cluster.kind, cluster.colour, cluster.fingerprint,
                head([(cluster)-[:IN_TOPIC]->(topic:OntopartTopic) | topic.id]),
                [(cluster)-[link:CLUSTER_LINK]->(other) | [other.id, link.weight, elementId(link)]]
               ]) AS rows
