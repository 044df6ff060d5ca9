"""The methods of Database that ask about clusters, classes and mappings."""

from typing import Any

from ontopart.database.connection import BoltConnection
from ontopart.database.read.answers import (
    BorderClass,
    Counterpart,
    Neighbour,
    SearchHit,
    StoredCluster,
    StoredMapping,
)
from ontopart.database.read.questions import ask
from ontopart.partitions.partition import Member


class ClusterQuestions:
    _connection: BoltConnection

    def clusters(self, name: str) -> list[StoredCluster]:
        """The stored clusters, largest first. This and the calls below see edits made in Cypher.

        Examples:
            >>> db.clusters("instruments")[0][:3]
            (0, 13, 'brass instrument')
        """
        return [StoredCluster(*row) for row in self._ask("clusters", name)]

    def members(self, name: str, cluster: int) -> list[Member]:
        """A cluster's classes, its attractor first.

        Examples:
            >>> db.members("instruments", 0)[0].label
            'brass instrument'
        """
        return [Member(*row) for row in self._ask("members", name, clusterId=cluster)]

    def neighbours(self, name: str, cluster: int) -> list[Neighbour]:
        """The clusters that a cluster has edges to, most strongly tied first.

        Examples:
            >>> db.neighbours("instruments", 0)[0].label
            'woodwind instrument'
        """
        return [Neighbour(*row) for row in self._ask("neighbours", name, clusterId=cluster)]

    def border(self, name: str, cluster: int) -> list[BorderClass]:
        """A cluster's classes that have an edge to another cluster.

        Examples:
            >>> db.border("instruments", 0)[0].neighbours
            [1, 2, 3, 5, 6, 7]
        """
        return [BorderClass(*row) for row in self._ask("border", name, clusterId=cluster)]

    def search(self, name: str, text: str, limit: int = 25) -> list[SearchHit]:
        """At most `limit` classes with that id, or a label or synonym that holds the text.

        Examples:
            >>> db.search("instruments", "OBO")[0].label
            'oboe'
        """
        return [SearchHit(*row) for row in self._ask("search", name, text=text, limit=limit)]

    def cluster_of(self, name: str, id: str) -> int | None:
        """The cluster of a class, or None.

        Args:
            name: Of an ontology.
            id: The class's IRI, CURIE, label or synonym, or a plain graph's node name.

        Raises:
            DatabaseError: That names several classes equally well.

        Examples:
            >>> db.cluster_of("instruments", "oboe")
            1
        """
        return next((row[0] for row in self._ask("cluster_of", name, id=id)), None)

    def mappings(self, name: str, id: str) -> list[StoredMapping]:
        """What a class or property, named as for `cluster_of`, maps to; surest first.

        Examples:
            >>> db.mappings("instruments", "oboe")[0].ontology
            'orchestra'
        """
        return [StoredMapping(*row) for row in self._ask("mappings", name, id=id)]

    def counterparts(self, name: str, cluster: int) -> list[Counterpart]:
        """The clusters of other ontologies that a cluster's classes map into.

        Examples:
            >>> db.counterparts("instruments", 0)[0].ontology
            'orchestra'
        """
        return [Counterpart(*row) for row in self._ask("counterparts", name, clusterId=cluster)]

    def _ask(self, question: str, name: str, **parameters: Any) -> list[list[Any]]:
        with self._connection.reading() as tx:
            return ask(tx, question, name, **parameters)
