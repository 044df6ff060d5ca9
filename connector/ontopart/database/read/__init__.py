"""Reading ontologies, subgraphs and partitions out of the graph."""
