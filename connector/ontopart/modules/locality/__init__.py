"""Syntactic locality modules, after Cuenca Grau, Horrocks, Kazakov and Sattler (2008)."""
