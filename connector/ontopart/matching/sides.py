"""One of the two ontologies, as the matcher sees it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy import sparse

from flowcluster.arrays import Longs
from ontopart._util.columns import positions, strings
from ontopart.formats.originals import Originals
from ontopart.model.ontology import Ontology
from ontopart.model.rows import DOMAIN_KINDS, RANGE_KINDS, Kind
from ontopart.model.vocabulary import node_uri
from ontopart.partitions.partition import Partition

CLASS, OBJECT_PROPERTY, DATA_PROPERTY = range(3)


@dataclass(frozen=True, eq=False)
class Side:
    """Its entities are numbered: the partition's classes in their order, then the properties."""

    ontology: Ontology
    partition: Partition
    ids: list[str]
    kinds: Longs
    originals: Originals | None
    """None if it came from the database."""

    @classmethod
    def of(
        cls, ontology: Ontology, partition: Partition, originals: Originals | None = None
    ) -> Self:
        properties = {
            iri: DATA_PROPERTY if entity.is_data_property else OBJECT_PROPERTY
            for iri, entity in ontology.entities.items()
            if (entity.is_data_property or entity.is_object_property)
            and not (entity.is_class or entity.obsolete)
        }
        kinds = np.array([CLASS] * len(partition) + list(properties.values()))
        return cls(
            ontology,
            partition,
            [*partition.class_graph.ids.to_pylist(), *properties],
            kinds,
            originals,
        )

    def __len__(self) -> int:
        return len(self.ids)

    def label(self, entity: int) -> str:
        return self.ontology.label_of(self.ids[entity])

    def iri(self, entity: int) -> str:
        """A plain graph's node gets the one that it has in the database."""
        own = self.ids[entity]
        return node_uri(self.ontology.name, own) if self.ontology.is_plain_graph else own

    @cached_property
    def number(self) -> dict[str, int]:
        return {iri: place for place, iri in enumerate(self.ids)}

    def links(self, *kinds: str) -> Any:
        """A SciPy array with a 1 from the source of each such link to its target."""
        sources, targets = self.ontology.links.of_kind(*kinds).renumbered(self._numbers)[:2]
        kept = (sources >= 0) & (targets >= 0) & (sources != targets)
        ends = sources[kept], targets[kept]
        return sparse.csr_array((np.ones(ends[0].size), ends), (len(self),) * 2).sign()

    @cached_property
    def _numbers(self) -> Any:
        """By entity of the ontology, its number here or -1."""
        return positions(self.ontology.ids, strings(self.ids))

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
