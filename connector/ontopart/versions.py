"""The version of this release, and that of the format that it stores."""

VERSION = "0.2.0"
# The format of what is stored in Neo4j. A change needs a migration from every earlier version.
FORMAT_VERSION = 1
