"""Compiling, threads and late imports."""
