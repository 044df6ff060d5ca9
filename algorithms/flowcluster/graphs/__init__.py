"""Graphs as the methods hold them: checked, ordered and split into components."""
