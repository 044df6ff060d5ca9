"""The version of this release, and that of the format that it stores."""

VERSION = "0.3.0"
# The newest format of what is stored in Neo4j. A change needs a migration from every earlier one.
FORMAT_VERSION = 2
# Format 2 adds adopted ontologies and IN_CLUSTER. What has neither is still written as format 1, so
# that earlier releases can open it.
PLAIN_FORMAT_VERSION = 1
