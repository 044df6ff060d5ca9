"""A source's own statements, of which the Ontology keeps only a part."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from ontopart.formats.source.documents import Document

# Each term is spelt as in N-Triples.
Triple: TypeAlias = tuple[str, str, str]
# Parses a document again, so that only an export pays for its triples.
Triples: TypeAlias = Callable[[], Iterable[Triple]]


class OboFile(NamedTuple):
    document: Document
    ids: Mapping[int, str]
    """Of each Term and Typedef, by the line that opens it."""
    iris: Mapping[str, str]
    """By id."""


@dataclass
class Originals:
    documents: list[Triples | OboFile | None] = field(default_factory=list)
    """The source, then its imports. None stands for a syntax that is read straight to the model."""
    merged: set[str] = field(default_factory=set)
    """The IRIs of the imports that were found, as stated and as they declare themselves."""
