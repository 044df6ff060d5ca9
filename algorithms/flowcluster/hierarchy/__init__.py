"""Named groups from a hierarchy of nodes: topics of clusters, and themes of terms."""
