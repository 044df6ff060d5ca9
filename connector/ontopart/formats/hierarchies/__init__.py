"""Hierarchies in tables, which become ontologies."""
