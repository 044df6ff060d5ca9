"""Partition large ontologies, in files or in Neo4j, by balanced regularised Markov clustering.

The names in `__all__` are the public interface. The modules below this one are not.
"""

from typing import TYPE_CHECKING

from flowcluster import NotSettledWarning, OptionError
from flowcluster.lazy import lazy_attributes
from ontopart.errors import (
    DatabaseError,
    OntopartError,
    OntopartWarning,
    OutputError,
    ServerError,
    SourceError,
    SparkError,
)
from ontopart.versions import VERSION

if TYPE_CHECKING:
    from ontopart.database.answers import BorderClass, Neighbour, SearchHit, StoredCluster
    from ontopart.database.connection import Database, connect
    from ontopart.database.records import StoredOntology
    from ontopart.partitioning import partition
    from ontopart.results import Cluster, Member, Partition
else:
    __getattr__, __dir__ = lazy_attributes(
        __name__,
        {
            "database.answers": ["BorderClass", "Neighbour", "SearchHit", "StoredCluster"],
            "database.connection": ["Database", "connect"],
            "database.records": ["StoredOntology"],
            "partitioning": ["partition"],
            "results": ["Cluster", "Member", "Partition"],
        },
    )

__version__ = VERSION
__all__ = [
    "BorderClass",
    "Cluster",
    "Database",
    "DatabaseError",
    "Member",
    "Neighbour",
    "NotSettledWarning",
    "OntopartError",
    "OntopartWarning",
    "OptionError",
    "OutputError",
    "Partition",
    "SearchHit",
    "ServerError",
    "SourceError",
    "SparkError",
    "StoredCluster",
    "StoredOntology",
    "connect",
    "partition",
]
