"""The methods of Database that ask about topics."""

from ontopart.api.stored_clusters import ClusterQuestions
from ontopart.database.read.answers import StoredCluster
from ontopart.formats.tables.terms import Terms
from ontopart.jobs import topics as job
from ontopart.jobs.sources import Stored
from ontopart.options import Settings
from ontopart.partitions.partition import Member
from ontopart.partitions.topics.views import Topic, Topics


class TopicQuestions(ClusterQuestions):
    def topics(self, name: str, topic: int | None = None) -> list[Topic]:
        """The top level of the stored topics or, given a topic's id, its subtopics.

        Sizes are those of the last write-back. `stored_partition(name).topics` counts them anew.

        Raises:
            DatabaseError: The ontology has no topics yet.

        Examples:
            >>> db.topics("instruments")[0].label
            'brass instrument'
        """
        return [Topic(*row) for row in self._ask("topics", name, topicId=topic)]

    def topics_of(self, name: str, id: str) -> list[Topic]:
        """The topics that hold a class, from the top down. Empty if it is in none.

        Args:
            name: Of an ontology.
            id: The class's IRI, CURIE, label or synonym, or a plain graph's node name.

        Examples:
            >>> db.topics_of("instruments", "oboe")[0].label
            'woodwind instrument'
        """
        return [Topic(*row) for row in self._ask("topics_of", name, id=id)]

    def topic_clusters(self, name: str, topic: int) -> list[StoredCluster]:
        """The clusters in a topic and its subtopics, largest first.

        Examples:
            >>> db.topic_clusters("instruments", 1)[0].size
            12
        """
        return [StoredCluster(*row) for row in self._ask("topic_clusters", name, topicId=topic)]

    def topic_members(self, name: str, topic: int) -> list[Member]:
        """The classes in a topic and its subtopics, by id.

        Examples:
            >>> len(db.topic_members("instruments", 1))
            12
        """
        return [Member(*row) for row in self._ask("topic_members", name, topicId=topic)]

    def themes(self, name: str, terms: Terms, *, column: str | None = None) -> Topics:
        """Group some terms of a partitioned ontology. The arguments are those of `ontopart.topics`.

        Examples:
            >>> db.themes("instruments", ["oboe", "clarinet", "flute", "bassoon"])[0].label
            'woodwind instrument'
        """
        return job.topics(Stored(self._connection, name), Settings(), None, terms, column)
