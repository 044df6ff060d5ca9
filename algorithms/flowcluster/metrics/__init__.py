"""Scores of a clustering, and experiments that repeat one."""
