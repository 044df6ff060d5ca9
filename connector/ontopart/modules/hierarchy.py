"""What a module needs beyond its own classes' axioms: subclass links, and their properties."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from flowcluster.arrays import Columns
from flowcluster.hierarchy.ancestry import depths_of
from ontopart.model.ontology import Ontology
from ontopart.model.rows import DOMAIN_KINDS, RANGE_KINDS, Kind
from ontopart.model.tables import Flag


class Hierarchy:
    def __init__(self, ontology: Ontology) -> None:
        links, size = ontology.links.of_kind(Kind.SUBCLASS), len(ontology.ids)
        self._parents = defaultdict(list)
        for link in ontology.link_rows(links):
            self._parents[link.source].append(link.target)
        # The classes of a cycle count as one.
        ones = np.ones(links.size)
        graph = sparse.csr_array((ones, links[:2]), (size, size))
        cycles = connected_components(graph, connection="strong")[1]
        above = sparse.csr_array(
            (ones, (cycles[links.sources], cycles[links.targets])), graph.shape
        )
        depths = depths_of(Columns.from_rows_of(above))[cycles]
        self._depths = dict(zip(ontology.ids.to_pylist(), depths.tolist(), strict=True))

    def links(self, classes: Collection[str], *, to_roots: bool) -> list[tuple[str, str]]:
        """Child and parent, on every path from one of the classes up to another, or to a root."""
        # No path comes back down from above the highest, so a deep hierarchy costs no more.
        highest = 0 if to_roots else min(map(self._depths.__getitem__, classes), default=0)
        kept = _reached(classes, self._parents, lambda node: self._depths[node] >= highest)
        if not to_roots:
            children = defaultdict(list)
            for child in kept:
                for parent in self._parents.get(child, ()):
                    children[parent].append(child)
            kept = _reached(classes, children, kept.__contains__)
        pairs = ((child, parent) for child in kept for parent in self._parents.get(child, ()))
        return sorted(pair for pair in pairs if pair[1] in kept)


def _reached(
    starts: Iterable[str], steps: Mapping[str, list[str]], is_wanted: Callable[[str], bool]
) -> set[str]:
    reached, level = set[str](), set(starts)
    while level:
        reached |= level
        level = {
            other for node in level for other in steps.get(node, ()) if is_wanted(other)
        } - reached
    return reached


def homes_of_properties(ontology: Ontology) -> dict[str, list[str]]:
    """By class, the properties that go with it: it is their first domain, or else first range."""
    homes, is_class = dict[str, str](), ontology.has(Flag.CLASS) & ~ontology.has(Flag.OBSOLETE)
    for kinds in (DOMAIN_KINDS, RANGE_KINDS):
        links = ontology.links.of_kind(*kinds)
        for link in ontology.link_rows(
            links.take(is_class[links.targets] & ~is_class[links.sources])
        ):
            homes.setdefault(link.source, link.target)
    found = defaultdict(list)
    for own, home in homes.items():
        found[home].append(own)
    return found
