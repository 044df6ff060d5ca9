"""One of the two ontologies, as the matcher sees it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy import sparse

from ontopart.formats.originals import Originals
from ontopart.model.ontology import DOMAIN_KINDS, RANGE_KINDS, Kind, Ontology
from ontopart.model.vocabulary import node_uri
from ontopart.partitions.found import Found, Numbers

CLASS, OBJECT_PROPERTY, DATA_PROPERTY = range(3)


@dataclass(frozen=True, eq=False)
class Side:
    """Its entities are numbered: the partition's classes in their order, then the properties."""

    ontology: Ontology
    found: Found
    ids: list[str]
    kinds: Numbers
    originals: Originals | None
    """None if it came from the database."""

    @classmethod
    def of(cls, ontology: Ontology, found: Found, originals: Originals | None = None) -> Self:
        properties = {
            iri: DATA_PROPERTY if entity.is_data_property else OBJECT_PROPERTY
            for iri, entity in sorted(ontology.entities.items())
            if (entity.is_data_property or entity.is_object_property)
            and not (entity.is_class or entity.obsolete)
        }
        kinds = np.array([CLASS] * len(found.ids) + list(properties.values()))
        return cls(ontology, found, [*found.ids, *properties], kinds, originals)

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
        number = self.number
        pairs = [
            (number[link.source], number[link.target])
            for link in self.ontology.links
            if link.kind in kinds and link.source in number and link.target in number
        ]
        ends = np.array([pair for pair in pairs if pair[0] != pair[1]], np.int64).reshape(-1, 2).T
        return sparse.csr_array((np.ones(ends.shape[1]), tuple(ends)), (len(self),) * 2).sign()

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
    def clusters(self) -> Numbers:
        """By entity. A property goes with a class of its domain, or to a cluster for the rest."""
        clusters = np.full(len(self), len(self.found.members))
        clusters[: len(self.found.ids)] = self.found.clusters
        properties, classes = self.domains[:, : len(self.found.ids)].nonzero()
        is_property = self.kinds[properties] != CLASS
        clusters[properties[is_property]] = clusters[classes[is_property]]
        return clusters
