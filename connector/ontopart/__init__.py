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
    from ontopart.alignments import Alignment, Mapping, Subtask, match
    from ontopart.database.answers import (
        BorderClass,
        Counterpart,
        Neighbour,
        SearchHit,
        StoredCluster,
        StoredMapping,
    )
    from ontopart.database.connection import Database, connect
    from ontopart.database.records import StoredOntology
    from ontopart.partitioning import export_modules, partition
    from ontopart.results import Cluster, Member, Partition
else:
    __getattr__, __dir__ = lazy_attributes(
        __name__,
        {
            "alignments": ["Alignment", "Mapping", "Subtask", "match"],
            "database.answers": [
                "BorderClass",
                "Counterpart",
                "Neighbour",
                "SearchHit",
                "StoredCluster",
                "StoredMapping",
            ],
            "database.connection": ["Database", "connect"],
            "database.records": ["StoredOntology"],
            "partitioning": ["export_modules", "partition"],
            "results": ["Cluster", "Member", "Partition"],
        },
    )

__version__ = VERSION
__all__ = [
    "Alignment",
    "BorderClass",
    "Cluster",
    "Counterpart",
    "Database",
    "DatabaseError",
    "Mapping",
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
    "StoredMapping",
    "StoredOntology",
    "Subtask",
    "connect",
    "export_modules",
    "match",
    "partition",
]
