"""What readers collect."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Self

from ontopart._util.columns import strings
from ontopart.formats.originals import OboFile, Triples
from ontopart.formats.owl.triples import TripleTable
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Reading
from ontopart.model.rows import Kind
from ontopart.model.tables import Flag, LinkForm


@dataclass
class Statements:
    """All that one document says, or several merged."""

    fragments: list[Fragment] = field(default_factory=list)
    triples: list[TripleTable] = field(default_factory=list)
    """RDF that waits for the imports, whose declarations bear on what it means."""
    ontology_iris: set[str] = field(default_factory=set)
    imports: list[str] = field(default_factory=list)
    contents: Counter[str] = field(default_factory=Counter)
    """What to say that it held, should it hold no class."""
    is_plain_graph: bool = False
    original: Triples | OboFile | None = None
    reading: Reading | None = None
    """How it was read, if its reader has more to say than the syntax."""
    unread_columns: list[str] | None = None
    """A table's columns that were not read. The fragments hold all else that the table says."""

    @classmethod
    def of_graph(
        cls,
        nodes: Iterable[str],
        sources: Iterable[str],
        targets: Iterable[str],
        weights: Sequence[float | None],
    ) -> Self:
        """Make the statements of a plain graph, whose `nodes` include the ends of its edges."""
        edges = Fragment.of_links(
            strings(sources), strings(targets), [LinkForm(Kind.EDGE)], weights=weights
        )
        classes = Fragment.of_entities(strings(nodes), Flag.CLASS | Flag.DECLARED)
        return cls([classes, edges], is_plain_graph=True)

    def absorb(self, other: "Statements") -> None:
        """Add what an imported document says."""
        self.fragments += other.fragments
        self.triples += other.triples
        self.contents += other.contents
