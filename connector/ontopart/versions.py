VERSION = "0.1.0"
# Of what is stored in Neo4j. A change needs a migration from every earlier version.
FORMAT_VERSION = 1
