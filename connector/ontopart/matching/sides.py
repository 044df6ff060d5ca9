"""One of the two ontologies, as the matcher sees it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pyarrow.compute as pc
from scipy import sparse

from flowcluster.arrays import Flags, Longs
from ontopart._util.columns import mask, positions, strings
from ontopart.formats.originals import Originals
from ontopart.model.ontology import Ontology
from ontopart.model.rows import DOMAIN_KINDS, RANGE_KINDS, Kind
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import OBO_IN_OWL, OWL, RDF, RDFS, SKOS, SKOS_XL, node_uri
from ontopart.partitions.partition import Partition, topic_tree_of

CLASS, OBJECT_PROPERTY, DATA_PROPERTY = range(3)


@dataclass(frozen=True, eq=False)
class Side:
    """Its entities are numbered: the partition's classes in their order, then the properties."""

    ontology: Ontology
    partition: Partition
    entities: Longs
    """The number of each in the ontology."""
    kinds: Longs
    originals: Originals | None
    """None if it came from the database."""

    @classmethod
    def of(
        cls, ontology: Ontology, partition: Partition, originals: Originals | None = None
    ) -> Self:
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
        return str(self.ontology.labels[self.entities[entity]].as_py())

    def topic(self, entity: int) -> str | None:
        """The label of a class's top-level topic."""
        return self._topics[self.clusters[entity]] if self.kinds[entity] == CLASS else None

    @cached_property
    def _topics(self) -> list[str]:
        tree = topic_tree_of(self.partition)
        return [tree.labels[top] for top in tree.top_level()[tree.topic_of]]

    @cached_property
    def ids(self) -> list[str]:
        return list(self.ontology.ids.take(self.entities).to_pylist())

    @cached_property
    def is_built_in(self) -> Flags:
        """Such as skos:Concept, which a file uses and does not mean."""
        ids, namespaces = (
            self.ontology.ids.take(self.entities),
            (SKOS, SKOS_XL, OWL, RDF, RDFS, OBO_IN_OWL),
        )
        return np.asarray(np.any([mask(pc.starts_with(ids, own)) for own in namespaces], axis=0))

    def iri(self, entity: int) -> str:
        """A plain graph's node gets the one that it has in the database."""
        own = self.ids[entity]
        return node_uri(self.ontology.name, own) if self.ontology.is_plain_graph else own

    def numbers_of(self, iris: Iterable[str]) -> Longs:
        """-1 for those that it lacks."""
        own = strings(map(self.iri, range(len(self))))
        return positions(strings(iris), own).astype(np.int64)

    def links(self, *kinds: str) -> Any:
        """A SciPy array with a 1 from the source of each such link to its target."""
        sources, targets = self.ontology.links.of_kind(*kinds).renumbered(self._numbers)[:2]
        kept = (sources >= 0) & (targets >= 0) & (sources != targets)
        ends = sources[kept], targets[kept]
        return sparse.csr_array((np.ones(ends[0].size), ends), (len(self),) * 2).sign()

    @cached_property
    def _numbers(self) -> Any:
        """By entity of the ontology, its number here or -1."""
        numbers = np.full(len(self.ontology.ids), -1, np.int32)
        numbers[self.entities] = np.arange(len(self))
        return numbers

    @cached_property
    def parents(self) -> Any:
        return self.links(Kind.SUBCLASS, Kind.EDGE)

    @cached_property
    def above(self) -> Any:
        """Parents, and the fillers of restrictions, such as the whole that a class is part of."""
        return self.parents.maximum(self.links(Kind.SUBCLASS_RESTRICTION))

    @cached_property
    def domains(self) -> Any:
        return self.links(*DOMAIN_KINDS)

    @cached_property
    def ranges(self) -> Any:
        return self.links(*RANGE_KINDS)

    @cached_property
    def clusters(self) -> Longs:
        """By entity. A property goes with a class of its domain, or to a cluster for the rest."""
        clusters = np.full(len(self), self.partition.cluster_graph.ids.size)
        clusters[: len(self.partition)] = self.partition.clustering.labels
        properties, classes = self.domains[:, : len(self.partition)].nonzero()
        is_property = self.kinds[properties] != CLASS
        clusters[properties[is_property]] = clusters[classes[is_property]]
        return clusters


def ends_of(pairs: Iterable[tuple[int, int]]) -> tuple[Longs, Longs]:
    """Their sources, and their targets."""
    sources, targets = np.array(list(pairs), np.int64).reshape(-1, 2).T
    return sources, targets


def pair_codes(sources: Longs, targets: Longs) -> Longs:
    """One number for each pair."""
    return sources << 32 | targets
