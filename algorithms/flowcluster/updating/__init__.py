"""Carrying a clustering over to a changed graph."""
