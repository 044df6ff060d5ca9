"""Which subclass links a module needs beyond its own classes' axioms."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from ontopart.model.ontology import Ontology
from ontopart.model.rows import Kind


class Hierarchy:
    def __init__(self, ontology: Ontology) -> None:
        self._parents = defaultdict(list)
        for link in ontology.link_rows(ontology.links.of_kind(Kind.SUBCLASS)):
            self._parents[link.source].append(link.target)

    def links(self, classes: Collection[str], *, to_roots: bool) -> list[tuple[str, str]]:
        """Child and parent, on every path from one of the classes up to another, or to a root."""
        kept = _reached(classes, self._parents)
        if not to_roots:
            children = defaultdict(list)
            for child in kept:
                for parent in self._parents.get(child, ()):
                    children[parent].append(child)
            kept = _reached(classes, children)
        pairs = ((child, parent) for child in kept for parent in self._parents.get(child, ()))
        return sorted(pair for pair in pairs if pair[1] in kept)


def _reached(starts: Iterable[str], steps: Mapping[str, list[str]]) -> set[str]:
    reached, level = set[str](), set(starts)
    while level:
        reached |= level
        level = {other for node in level for other in steps.get(node, ())} - reached
    return reached
