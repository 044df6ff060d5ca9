"""Importing, replacing and dropping ontologies."""
