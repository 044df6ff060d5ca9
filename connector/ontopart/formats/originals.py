"""A source's own statements, of which the Ontology keeps only a part."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from ontopart._util.columns import Indices, Strings, rows_of
from ontopart.formats.source.documents import Document

# Each term is spelt as in N-Triples.
Triple: TypeAlias = tuple[str, str, str]
# Parses a document again, so that only an export pays for its triples.
Triples: TypeAlias = Callable[[], Iterable[Triple]]


@dataclass(frozen=True, eq=False)
class OboFile:
    """An OBO document, with what its reader found out about the ids in it."""

    document: Document
    lines_and_ids: tuple[Indices, Strings]
    ids_and_iris: tuple[Strings, Strings]

    @cached_property
    def ids(self) -> dict[int, str]:
        """The id of each Term and Typedef, by the line that opens it."""
        return dict(rows_of(*self.lines_and_ids))

    @cached_property
    def iris(self) -> dict[str, str]:
        """The IRI that each id stands for."""
        return dict(rows_of(*(column.combine_chunks() for column in self.ids_and_iris)))


@dataclass
class Originals:
    """The documents that an ontology was read from."""

    documents: list[Triples | OboFile | None] = field(default_factory=list)
    """The source, then its imports. None stands for a syntax that is read straight to the model."""
    merged: set[str] = field(default_factory=set)
    """The IRIs of the imports that were found, as stated and as they declare themselves."""
    unread_columns: list[str] | None = None
    """A table's columns that were not read. The Ontology holds all else that the table says."""
