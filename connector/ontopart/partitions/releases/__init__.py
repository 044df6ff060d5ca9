"""Following a partition from one release of its ontology to the next."""
