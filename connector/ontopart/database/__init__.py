"""Ontologies and their partitions in Neo4j. docs/stored-model.md describes what is written."""
