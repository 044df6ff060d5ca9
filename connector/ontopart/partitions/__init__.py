"""A partition, its scores, and the files that it is saved as."""
