"""From the texts of two ontologies to how alike the names of their entities are."""
