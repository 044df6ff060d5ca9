"""Partitioning on Spark. Only `session` may be imported before the extra is known to be there."""
