"""How ontologies and partitions lie in the graph: names, properties, records and indexes."""
