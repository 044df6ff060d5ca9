VERSION = "0.1.0"
# Of what is stored in Neo4j. A change needs a migration, and a new page in docs/stored-model.md.
FORMAT_VERSION = 1
