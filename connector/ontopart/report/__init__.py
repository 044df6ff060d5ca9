"""Partitions and mappings to look at: a page that works offline, and a view for notebooks."""
