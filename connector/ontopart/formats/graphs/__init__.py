"""Plain graphs, whose nodes have names and no IRIs."""
