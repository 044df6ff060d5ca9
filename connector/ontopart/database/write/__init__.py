"""Writing partitions and mappings back."""
