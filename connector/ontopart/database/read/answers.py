"""What the questions about a stored partition return."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self, TypeVar

Answer = TypeVar("Answer")
_MOST_SHOWN = 10


class Answers(list[Answer]):
    """A list that shows only its start, since it may have thousands of entries."""

    def __repr__(self) -> str:
        if len(self) <= _MOST_SHOWN:
            return super().__repr__()
        return f"{self[:_MOST_SHOWN]!r}"[:-1] + f", ... {len(self) - _MOST_SHOWN:,} more]"


class StoredCluster(NamedTuple):
    """A cluster in the database."""

    id: int
    size: int
    label: str
    attractor: str | None
    """The id of its attractor, or None if an edit in Cypher has left it without one."""


class Neighbour(NamedTuple):
    """A cluster that another has edges to."""

    cluster: int
    label: str | None
    weight: float
    """The total weight of the edges between the two clusters."""


class BorderClass(NamedTuple):
    """A class that has an edge to another cluster."""

    id: str
    label: str
    neighbours: list[int]
    """The other clusters that it has edges to."""


class _HitFields(NamedTuple):
    id: str
    label: str
    matched: str
    cluster: int | None


class SearchHit(_HitFields):
    """A class that a search found. It unpacks into the first four of these.

    Attributes:
        id: The class's id.
        label: Its label.
        matched: The label or synonym that holds the words.
        cluster: The id of its cluster, if it has one.
        score: Up to 1 for an id or a label, and up to a half for a synonym.
    """

    score: float = 0.0

    def __new__(
        cls, id: str, label: str, matched: str, cluster: int | None, score: float = 0.0
    ) -> Self:
        """Make a hit."""
        hit = super().__new__(cls, id, label, matched, cluster)
        hit.score = score
        return hit

    def _asdict(self) -> dict[str, Any]:
        return super()._asdict() | {"score": self.score}


@dataclass(frozen=True, kw_only=True)
class ClassDescription:
    """A class with all that says what it means and where it stands."""

    id: str
    label: str
    definition: str | None
    """Its definition, or else its comment."""
    synonyms: list[str]
    parents: list[str]
    """The labels of its direct superclasses, in the order of `parent_ids`."""
    parent_ids: list[str]
    children: list[str]
    child_ids: list[str]
    cluster: int | None
    topics: list[str]
    """The labels of the topics that hold it, from the top down."""


class StoredMapping(NamedTuple):
    """What a class or property maps to."""

    ontology: str
    """The other ontology, which holds `id`."""
    id: str
    label: str
    cluster: int | None
    confidence: float
    evidence: list[str]


class Counterpart(NamedTuple):
    """A cluster of another ontology, and how many mappings lead into it."""

    ontology: str
    cluster: int
    label: str | None
    mappings: int
