"""The methods of Database that ask about a stored partition."""

from typing import Any, TypeAlias

from ontopart.database.connection import BoltConnection
from ontopart.database.read.answers import (
    Answer,
    Answers,
    BorderClass,
    ClassDescription,
    Counterpart,
    Neighbour,
    SearchHit,
    StoredCluster,
    StoredMapping,
)
from ontopart.database.read.questions import Node, as_answer, ask
from ontopart.partitions.partition import Member
from ontopart.partitions.topics.views import Topic

_TopicName: TypeAlias = int | str | Topic | Node


class Questions:
    """The questions that need no job: each is one query, which the plugin's procedures run too."""

    _connection: BoltConnection

    def clusters(self, name: str) -> list[StoredCluster]:
        """List the stored clusters, largest first. Every question sees edits made in Cypher.

        Args:
            name: The name of an ontology.

        Examples:
            >>> db.clusters("instruments")[0][:3]
            (0, 13, 'brass instrument and instrument part')
        """
        return self._ask(StoredCluster, "clusters", name)

    def members(self, name: str, cluster: int) -> list[Member]:
        """List a cluster's classes, with its attractor first.

        Args:
            name: The name of an ontology.
            cluster: The id of one of its clusters.

        Examples:
            >>> db.members("instruments", 0)[0].label
            'brass instrument'
        """
        return self._ask(Member, "members", name, clusterId=cluster)

    def neighbours(self, name: str, cluster: int) -> list[Neighbour]:
        """List the clusters that a cluster has edges to, with the most strongly tied first.

        Args:
            name: The name of an ontology.
            cluster: The id of one of its clusters.

        Examples:
            >>> db.neighbours("instruments", 0)[0].label
            'woodwind instrument and reed'
        """
        return self._ask(Neighbour, "neighbours", name, clusterId=cluster)

    def border(self, name: str, cluster: int) -> list[BorderClass]:
        """List a cluster's classes that have an edge to another cluster.

        Args:
            name: The name of an ontology.
            cluster: The id of one of its clusters.

        Examples:
            >>> db.border("instruments", 0)[0].neighbours
            [1, 2, 3, 4, 6, 7]
        """
        return self._ask(BorderClass, "border", name, clusterId=cluster)

    def search(self, name: str, text: str, limit: int = 25) -> list[SearchHit]:
        """Find the classes that have an id, or a label or synonym with some words, the best first.

        Args:
            name: The name of an ontology.
            text: What to look for, in any case and order.
            limit: The most classes to return.

        Examples:
            >>> db.search("instruments", "OBO")[0].label
            'oboe'
        """
        return self._ask(SearchHit, "search", name, text=text, limit=limit)

    def cluster_of(self, name: str, id: str | Node) -> int | None:
        """Return the id of a class's cluster, or None if there is no such class or it has none.

        Args:
            name: The name of an ontology.
            id: The class's node, IRI, CURIE, label or synonym, or a plain graph's node name.

        Raises:
            DatabaseError: That names several classes equally well.

        Examples:
            >>> db.cluster_of("instruments", "oboe")
            1
        """
        return next((row["clusterId"] for row in self._rows("cluster_of", name, id=id)), None)

    def describe(self, name: str, id: str | Node) -> ClassDescription | None:
        """Return a class with its texts, parents, children, cluster and topics, or None.

        Args:
            name: The name of an ontology.
            id: A class, named as for `cluster_of`.

        Examples:
            >>> db.describe("instruments", "oboe").parents
            ['woodwind instrument']
        """
        return next(iter(self._ask(ClassDescription, "describe", name, id=id)), None)

    def topics(self, name: str, topic: _TopicName | None = None) -> list[Topic]:
        """List the top level of the stored topics, or the subtopics of one.

        Sizes are those of the last write-back. `stored_partition(name).topics` counts them anew.

        Args:
            name: The name of an ontology.
            topic: The topic whose subtopics are wanted: itself, or its id, label, head or node.

        Raises:
            DatabaseError: The ontology has no topics yet.

        Examples:
            >>> db.topics("instruments")[0].label
            'wind instrument'
        """
        return self._ask(Topic, "topics", name, topicId=topic)

    def topics_of(self, name: str, id: str | Node) -> list[Topic]:
        """List the topics that hold a class, from the top down. It may be in none.

        Args:
            name: The name of an ontology.
            id: A class, named as for `cluster_of`.

        Examples:
            >>> db.topics_of("instruments", "oboe")[0].label
            'wind instrument'
        """
        return self._ask(Topic, "topics_of", name, id=id)

    def topic_clusters(self, name: str, topic: _TopicName) -> list[StoredCluster]:
        """List the clusters in a topic and its subtopics, largest first.

        Args:
            name: The name of an ontology.
            topic: One of its topics, named as for `topics`.

        Examples:
            >>> db.topic_clusters("instruments", 0)[0].size
            13
        """
        return self._ask(StoredCluster, "topic_clusters", name, topicId=topic)

    def topic_members(self, name: str, topic: _TopicName) -> list[Member]:
        """List the classes in a topic and its subtopics, by id.

        Args:
            name: The name of an ontology.
            topic: One of its topics, named as for `topics`.

        Examples:
            >>> len(db.topic_members("instruments", "wind instrument"))
            25
        """
        return self._ask(Member, "topic_members", name, topicId=topic)

    def mappings(self, name: str, id: str | Node) -> list[StoredMapping]:
        """List what a class or property maps to, with the surest first.

        Args:
            name: The name of an ontology.
            id: A class or property, named as for `cluster_of`.

        Examples:
            >>> db.mappings("instruments", "oboe")[0].ontology
            'orchestra'
        """
        return self._ask(StoredMapping, "mappings", name, id=id)

    def counterparts(self, name: str, cluster: int) -> list[Counterpart]:
        """List the clusters of other ontologies that a cluster's classes map into.

        Args:
            name: The name of an ontology.
            cluster: The id of one of its clusters.

        Examples:
            >>> db.counterparts("instruments", 0)[0].ontology
            'orchestra'
        """
        return self._ask(Counterpart, "counterparts", name, clusterId=cluster)

    def _ask(self, kind: type[Answer], question: str, name: str, **parameters: Any) -> list[Answer]:
        return Answers(as_answer(kind, row) for row in self._rows(question, name, **parameters))

    def _rows(self, question: str, name: str, **parameters: Any) -> list[dict[str, Any]]:
        has_text = any(isinstance(value, str) for value in parameters.values())
        is_indexed = has_text and self._connection.has_index_of_words()
        with self._connection.reading() as tx:
            return ask(tx, question, name, indexed=is_indexed, **parameters)
