VERSION = "0.2.0"
# Of what is stored in Neo4j. A change needs a migration from every earlier version.
FORMAT_VERSION = 1
