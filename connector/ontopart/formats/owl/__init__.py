"""OWL, RDFS and SKOS, in every syntax that can be read as triples."""
