"""Modules of a chosen size, made from any method's clusters."""
