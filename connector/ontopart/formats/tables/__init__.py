"""Plain graphs, and tables of known groups and mappings."""
