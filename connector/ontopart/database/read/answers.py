"""What the questions about a stored partition return."""

from typing import NamedTuple


class StoredCluster(NamedTuple):
    id: int
    size: int
    label: str
    attractor: str | None
    """None if an edit in Cypher has left the cluster without one."""


class Neighbour(NamedTuple):
    cluster: int
    label: str | None
    weight: float
    """Of the edges between the two clusters."""


class BorderClass(NamedTuple):
    id: str
    label: str
    neighbours: list[int]
    """The other clusters that it has edges to."""


class SearchHit(NamedTuple):
    id: str
    label: str
    matched: str
    """The label or synonym that holds the text."""
    cluster: int | None


class StoredMapping(NamedTuple):
    ontology: str
    """The other one, which holds `id`."""
    id: str
    label: str
    cluster: int | None
    confidence: float
    evidence: list[str]


class Counterpart(NamedTuple):
    ontology: str
    cluster: int
    label: str | None
    mappings: int
