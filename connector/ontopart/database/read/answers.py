"""What the questions about a stored partition return."""

from typing import NamedTuple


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


class SearchHit(NamedTuple):
    """A class that a search found."""

    id: str
    label: str
    matched: str
    """The label or synonym that holds the text."""
    cluster: int | None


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
