"""Partition large ontologies, in files or in Neo4j, by balanced regularised Markov clustering.

The names in `__all__` are the public interface. The modules below this one are not.
"""

from typing import TYPE_CHECKING

from flowcluster import NotSettledWarning, OptionError
from flowcluster.runtime.lazy import lazy_attributes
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
    from ontopart.api.database import Database, connect
    from ontopart.api.functions import (
        diff,
        export_modules,
        inspect,
        match,
        partition,
        rollup,
        run,
        similar,
        topics,
    )
    from ontopart.database.layout.records import StoredOntology
    from ontopart.database.read.answers import (
        BorderClass,
        ClassDescription,
        Counterpart,
        Neighbour,
        SearchHit,
        StoredCluster,
        StoredMapping,
    )
    from ontopart.items.results import Ranking, Rollup, SimilarItem, TopicCount
    from ontopart.matching.alignment import (
        Alignment,
        BroadMapping,
        Candidate,
        Mapping,
        Subtask,
        Unmatched,
    )
    from ontopart.partitions.partition import Cluster, Member, Partition
    from ontopart.partitions.releases.comparison import ClassChange, ClusterChange
    from ontopart.partitions.releases.diff import Diff
    from ontopart.partitions.releases.edits import Edit
    from ontopart.partitions.topics.themes import Themes
    from ontopart.partitions.topics.views import Topic, Topics
else:
    __getattr__, __dir__ = lazy_attributes(
        __name__,
        {
            "matching.alignment": [
                "Alignment",
                "BroadMapping",
                "Candidate",
                "Mapping",
                "Subtask",
                "Unmatched",
            ],
            "database.read.answers": [
                "BorderClass",
                "ClassDescription",
                "Counterpart",
                "Neighbour",
                "SearchHit",
                "StoredCluster",
                "StoredMapping",
            ],
            "api.database": ["Database", "connect"],
            "database.layout.records": ["StoredOntology"],
            "api.functions": [
                "diff",
                "inspect",
                "export_modules",
                "match",
                "partition",
                "rollup",
                "run",
                "similar",
                "topics",
            ],
            "items.results": ["Ranking", "Rollup", "SimilarItem", "TopicCount"],
            "partitions.topics.themes": ["Themes"],
            "partitions.partition": ["Cluster", "Member", "Partition"],
            "partitions.releases.comparison": ["ClassChange", "ClusterChange"],
            "partitions.releases.edits": ["Edit"],
            "partitions.releases.diff": ["Diff"],
            "partitions.topics.views": ["Topic", "Topics"],
        },
    )

__version__ = VERSION
__all__ = [
    "Alignment",
    "BorderClass",
    "BroadMapping",
    "Candidate",
    "ClassChange",
    "ClassDescription",
    "Cluster",
    "ClusterChange",
    "Counterpart",
    "Database",
    "DatabaseError",
    "Diff",
    "Edit",
    "Mapping",
    "Member",
    "Neighbour",
    "NotSettledWarning",
    "OntopartError",
    "OntopartWarning",
    "OptionError",
    "OutputError",
    "Partition",
    "Ranking",
    "Rollup",
    "SearchHit",
    "ServerError",
    "SimilarItem",
    "SourceError",
    "SparkError",
    "StoredCluster",
    "StoredMapping",
    "StoredOntology",
    "Subtask",
    "Themes",
    "Topic",
    "TopicCount",
    "Topics",
    "Unmatched",
    "connect",
    "diff",
    "export_modules",
    "inspect",
    "match",
    "partition",
    "rollup",
    "run",
    "similar",
    "topics",
]
