"""The methods of Database that put a stored partition to work on the user's own data."""

from typing import TYPE_CHECKING, Unpack

from ontopart.database.connection import BoltConnection
from ontopart.formats.tables.terms import Terms
from ontopart.jobs.sources import Stored
from ontopart.options import ItemOptions, Settings, TopicOptions, keywords

if TYPE_CHECKING:
    from ontopart.formats.tables.annotations import AnnotationSource
    from ontopart.items.results import Ranking, Rollup
    from ontopart.jobs.rollup import Subset
    from ontopart.jobs.similar import QuerySource
    from ontopart.partitions.topics.themes import Themes


class Analyses:
    """The jobs on terms and on annotated items. None of them writes anything."""

    _connection: BoltConnection

    def themes(
        self, name: str, terms: Terms, *, column: str | None = None, score: str | None = None
    ) -> "Themes":
        """Group some terms of a partitioned ontology into themes.

        Args:
            name: The name of an ontology.
            terms: As for `ontopart.topics`.
            column: The heading of the terms in that table. Default: the one that names most.
            score: The heading of their p-values or scores.

        Raises:
            SourceError: The file of terms cannot be read, or they name no class.

        Examples:
            >>> db.themes("instruments", ["oboe", "clarinet", "flute", "bassoon"])[0].label
            'woodwind instrument'
        """
        from ontopart.jobs.topics import themes

        found, _ = themes(
            Stored(self._connection, name), Settings(), terms, column=column, score=score
        )
        return found

    def rollup(
        self,
        name: str,
        annotations: "AnnotationSource | None" = None,
        *,
        subset: "Subset | None" = None,
        depth: int | None = None,
        **options: Unpack[keywords.RollupKeywords],
    ) -> "Rollup":
        """Count the distinct items in each stored topic.

        Args:
            name: The name of an ontology that has a partition.
            annotations: As for `ontopart.rollup`. Without them, the items are nodes.
            subset: Some of the items, by id, name or node, or the path of a list of them.
            depth: Leave out the topics below so many levels.
            **options: `item_label` and `via` say which nodes are items, and which relationships
                lead to their terms. `heads` counts by other topics than the stored ones.

        Raises:
            SourceError: A file cannot be read, or names no class or no item.

        Examples:
            >>> db.rollup("instruments", "examples/ensembles.tsv")
            <Rollup of 14 items in 5 topics>
        """
        from ontopart.jobs.rollup import rollup

        settings = Settings.parse(options, ItemOptions, TopicOptions)
        return rollup(
            Stored(self._connection, name), settings, annotations, subset=subset, depth=depth
        )

    def similar(
        self,
        name: str,
        queries: "QuerySource",
        *,
        annotations: "AnnotationSource | None" = None,
        top: int = 10,
        **options: Unpack[keywords.ItemKeywords],
    ) -> "Ranking":
        """Rank the items that most resemble some terms, or another item.

        Args:
            name: The name of an ontology that has a partition.
            queries: As for `ontopart.similar`. A term or an item may be a node.
            annotations: As for `ontopart.rollup`. Without them, the items are nodes.
            top: The most items for each query.
            **options: `item_label` and `via`, as for `rollup`.

        Raises:
            SourceError: A file cannot be read, or names no class.

        Examples:
            >>> db.similar("instruments", ["cornet"], annotations="examples/ensembles.tsv")[0].item
            'Dixieland band'
        """
        from ontopart.jobs.similar import similar

        source, settings = Stored(self._connection, name), Settings.parse(options, ItemOptions)
        is_indexed = self._connection.has_index_of_words()
        ranking, _ = similar(source, settings, annotations, queries, top=top, indexed=is_indexed)
        return ranking
