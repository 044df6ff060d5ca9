"""The OBO flat file format, and OBO Graphs."""
