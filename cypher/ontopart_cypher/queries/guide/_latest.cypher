MATCH (o:OntopartOntology) WHERE o.partitionedAt IS NOT NULL
WITH o.name AS name ORDER BY o.partitionedAt DESC LIMIT 1
