"""Rows and columns, and the tables that go with a job: terms, groups, partitions, mappings."""
