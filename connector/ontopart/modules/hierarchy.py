"""What a module needs beyond its own classes' axioms: subclass links, and their properties."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from flowcluster.arrays import Columns
from flowcluster.hierarchy.ancestry import depths_of, reachable
from ontopart.model.hierarchy import superclass_links
from ontopart.model.ontology import Ontology
from ontopart.model.rows import DOMAIN_KINDS, RANGE_KINDS
from ontopart.model.tables import Flag


class Hierarchy:
    """The subclass links of an ontology, indexed to find those that each module needs."""

    def __init__(self, ontology: Ontology) -> None:
        """Note each class's superclasses and its depth."""
        links, size = superclass_links(ontology), len(ontology.ids)
        self._parents = defaultdict[str, list[str]](list)
        for link in ontology.link_rows(links):
            self._parents[link.source].append(link.target)
        # The classes of a cycle count as one.
        ones = np.ones(links.size)
        graph = sparse.csr_array((ones, (links.sources, links.targets)), (size, size))
        _, cycles = connected_components(graph, connection="strong")
        above = sparse.csr_array(
            (ones, (cycles[links.sources], cycles[links.targets])), graph.shape
        )
        depths = depths_of(Columns.from_rows_of(above))[cycles]
        self._depths = dict(zip(ontology.ids.to_pylist(), depths.tolist(), strict=True))

    def links(self, classes: Collection[str], *, to_roots: bool) -> list[tuple[str, str]]:
        """Return each child and parent on a path from one of the classes to another, or a root."""
        # No path comes back down from above the highest, so a deep hierarchy costs no more.
        highest = 0 if to_roots else min(map(self._depths.__getitem__, classes), default=0)

        def parents_of(child: str) -> list[str]:
            return [parent for parent in self._parents[child] if self._depths[parent] >= highest]

        kept = reachable(classes, parents_of)
        if not to_roots:
            children = defaultdict[str, list[str]](list)
            for child in kept:
                for parent in parents_of(child):
                    children[parent].append(child)
            kept = reachable(classes, children.__getitem__)
        return sorted(
            (child, parent) for child in kept for parent in parents_of(child) if parent in kept
        )


def homes_of_properties(ontology: Ontology) -> dict[str, list[str]]:
    """Return the properties that go with each class: it is their first domain, or else range."""
    homes, is_class = dict[str, str](), ontology.has(Flag.CLASS) & ~ontology.has(Flag.OBSOLETE)
    for kinds in (DOMAIN_KINDS, RANGE_KINDS):
        links = ontology.links.of_kind(*kinds)
        to_classes = links.take(is_class[links.targets] & ~is_class[links.sources])
        for link in ontology.link_rows(to_classes):
            homes.setdefault(link.source, link.target)
    properties = defaultdict(list)
    for iri, home in homes.items():
        properties[home].append(iri)
    return properties
