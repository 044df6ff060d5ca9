"""One of the two ontologies, as the matcher sees it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self, TypeVar

import numpy as np
import pyarrow.compute as pc
from scipy import sparse

from flowcluster.arrays import Flags, Longs
from ontopart._util.columns import mask, positions, strings
from ontopart.formats.originals import Originals
from ontopart.model.hierarchy import PARENT_KINDS
from ontopart.model.ontology import Ontology
from ontopart.model.rows import DOMAIN_KINDS, RANGE_KINDS, Kind
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import OBO_IN_OWL, OWL, RDF, RDFS, SKOS, SKOS_XL, node_uri
from ontopart.partitions.partition import Partition, topic_tree_of

CLASS, OBJECT_PROPERTY, DATA_PROPERTY = range(3)
_BUILT_IN = (SKOS, SKOS_XL, OWL, RDF, RDFS, OBO_IN_OWL)
_HALF_BITS = 32
Numbers = TypeVar("Numbers", int, Longs)


@dataclass(frozen=True, eq=False)
class Side:
    """An ontology with its entities numbered: the partition's classes, then the properties."""

    ontology: Ontology
    partition: Partition
    entities: Longs
    """The number of each in the ontology."""
    kinds: Longs
    originals: Originals | None
    """The documents that it was read from, or None if it came from the database."""

    @classmethod
    def of(
        cls, ontology: Ontology, partition: Partition, originals: Originals | None = None
    ) -> Self:
        """Take a partition's classes, and its ontology's live properties."""
        classes = positions(partition.class_graph.ids, ontology.ids).astype(np.int64)
        properties = np.flatnonzero(
            ontology.has(Flag.PROPERTY) & ~ontology.has(Flag.CLASS | Flag.OBSOLETE)
        )
        is_data = ontology.has(Flag.DATA_PROPERTY)[properties]
        kinds = np.full(classes.size, CLASS), np.where(is_data, DATA_PROPERTY, OBJECT_PROPERTY)
        entities = np.concatenate((classes, properties))
        return cls(ontology, partition, entities, np.concatenate(kinds), originals)

    def __len__(self) -> int:
        return self.entities.size

    def label(self, entity: int) -> str:
        """Return the name that people read for an entity."""
        return str(self.ontology.labels[self.entities[entity]].as_py())

    def topic(self, entity: int) -> str | None:
        """Return the label of a class's top-level topic. A property has none."""
        return self._topics[self.clusters[entity]] if self.kinds[entity] == CLASS else None

    @cached_property
    def _topics(self) -> list[str]:
        tree = topic_tree_of(self.partition)
        return [tree.labels[top] for top in tree.top_level()[tree.topic_of]]

    @cached_property
    def ids(self) -> list[str]:
        """The id of each entity."""
        return list(self.ontology.ids.take(self.entities).to_pylist())

    @cached_property
    def is_built_in(self) -> Flags:
        """Whether each entity is one such as skos:Concept, which a file uses and does not mean."""
        ids = self.ontology.ids.take(self.entities)
        return np.asarray(np.any([mask(pc.starts_with(ids, start)) for start in _BUILT_IN], axis=0))

    def iri(self, entity: int) -> str:
        """Return an entity's IRI. A plain graph's node gets the one that it has in the database."""
        id_ = self.ids[entity]
        return node_uri(self.ontology.name, id_) if self.ontology.is_plain_graph else id_

    def numbers_of(self, iris: Iterable[str]) -> Longs:
        """Return the number of each IRI's entity, or -1."""
        known = strings(map(self.iri, range(len(self))))
        return positions(strings(iris), known).astype(np.int64)

    def _links(self, *kinds: str) -> Any:
        """Return a SciPy array with a 1 from the source of each such link to its target."""
        links = self.ontology.links.of_kind(*kinds).renumbered(self._numbers)
        sources, targets = links.sources, links.targets
        kept = (sources >= 0) & (targets >= 0) & (sources != targets)
        ends = sources[kept], targets[kept]
        return sparse.csr_array((np.ones(ends[0].size), ends), (len(self),) * 2).sign()

    @cached_property
    def _numbers(self) -> Any:
        """The number here of each entity of the ontology, or -1."""
        numbers = np.full(len(self.ontology.ids), -1, np.int32)
        numbers[self.entities] = np.arange(len(self))
        return numbers

    @cached_property
    def parents(self) -> Any:
        """A SciPy array with a row of parents for each entity."""
        return self._links(*PARENT_KINDS)

    @cached_property
    def fillers(self) -> Any:
        """The same for the fillers of restrictions, such as the whole that a class is part of."""
        return self._links(Kind.SUBCLASS_RESTRICTION)

    @cached_property
    def above(self) -> Any:
        """The parents and the fillers together."""
        return self.parents.maximum(self.fillers)

    @cached_property
    def disjoint(self) -> Any:
        """The classes that each is stated to be disjoint from."""
        return self._links(Kind.DISJOINT)

    @cached_property
    def domains(self) -> Any:
        """The domains of each property."""
        return self._links(*DOMAIN_KINDS)

    @cached_property
    def ranges(self) -> Any:
        """The ranges of each property."""
        return self._links(*RANGE_KINDS)

    @cached_property
    def clusters(self) -> Longs:
        """The cluster of each entity. A property goes with its domain, or to one for the rest."""
        clusters = np.full(len(self), self.partition.cluster_graph.ids.size)
        clusters[: len(self.partition)] = self.partition.clustering.labels
        properties, classes = self.domains[:, : len(self.partition)].nonzero()
        is_property = self.kinds[properties] != CLASS
        clusters[properties[is_property]] = clusters[classes[is_property]]
        return clusters


def ends_of(pairs: Iterable[tuple[int, int]]) -> tuple[Longs, Longs]:
    """Return the sources of some pairs, and their targets."""
    sources, targets = np.array(list(pairs), np.int64).reshape(-1, 2).T
    return sources, targets


def pair_codes(sources: Numbers, targets: Numbers) -> Numbers:
    """Return one number for each pair of numbers."""
    return sources << _HALF_BITS | targets


def split_pair_codes(codes: Longs) -> tuple[Longs, Longs]:
    """Return the pairs that `pair_codes` made some numbers from."""
    return np.divmod(codes, 1 << _HALF_BITS)
