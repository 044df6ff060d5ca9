"""The table of contents of a partition, and the themes of a list of terms."""
