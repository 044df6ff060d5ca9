"""Putting a partition to work on items: things such as diseases that are annotated with classes."""
