"""The managed server: a private Neo4j with n10s and Neo4j Browser, started on demand."""
