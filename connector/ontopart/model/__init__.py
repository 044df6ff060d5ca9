"""The ontology and its class graph, in columns. Nothing here reads or writes."""
