"""Matching two ontologies through their partitions. docs/matching.md describes the stages."""
