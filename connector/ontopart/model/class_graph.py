"""The graph that gets clustered. A file and its import both come through here."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import product, repeat
from operator import itemgetter
from typing import Any

import numpy as np
from scipy import sparse

from flowcluster import OptionError
from ontopart.errors import SourceError
from ontopart.model.ontology import DOMAIN_KINDS, RANGE_KINDS, Entity, Kind, Ontology
from ontopart.model.vocabulary import expand_obo_id, local_name
from ontopart.options import GraphOptions

DOMAIN_TO_RANGE = "domain-range"
RELATION_OF_KIND = {
    Kind.SUBCLASS: "subclass",
    Kind.EQUIVALENT: "equivalence",
    Kind.SUBCLASS_RESTRICTION: "restriction",
    Kind.EQUIVALENT_RESTRICTION: "restriction",
    Kind.RELATED: "related",
    Kind.REFERS_TO: "expression",
    Kind.EDGE: "edge",
}
RELATIONS = tuple(dict.fromkeys([*RELATION_OF_KIND.values(), DOMAIN_TO_RANGE]))
SYMMETRIC_KINDS = (Kind.EQUIVALENT, Kind.RELATED)


@dataclass(frozen=True, eq=False)
class ClassGraph:
    ids: list[str]
    """Sorted, so that the order of a file's statements cannot change a partition."""
    labels: list[str]
    name: str
    adjacency: Any
    """A SciPy CSR array. Edges run from child to parent, class to filler, and domain to range."""

    @property
    def edge_count(self) -> int:
        return int(self.adjacency.maximum(self.adjacency.T).nnz) // 2

    def only(self, nodes: Any) -> "ClassGraph":
        """The subgraph on these node numbers, which must be in order."""
        ids, labels = ([texts[node] for node in nodes] for texts in (self.ids, self.labels))
        return ClassGraph(ids, labels, self.name, self.adjacency[nodes][:, nodes])


def class_graph(ontology: Ontology, options: GraphOptions) -> ClassGraph:
    """Several links between two classes make one edge, with the largest of their weights."""
    ids = sorted(_chosen_classes(ontology, options))
    number, size = {iri: place for place, iri in enumerate(ids)}, len(ids)
    edges = list(weighted_edges(ontology, Weigher(ontology, options)))
    rows, columns = (
        np.fromiter(map(number.get, map(itemgetter(end), edges), repeat(-1)), np.int64)
        for end in (0, 1)
    )
    weights = np.fromiter(map(itemgetter(2), edges), np.float64)
    chosen = (rows >= 0) & (columns >= 0)
    cells, cell_of_edge = np.unique((rows * size + columns)[chosen], return_inverse=True)
    np.maximum.at(heaviest := np.zeros(cells.size), cell_of_edge, weights[chosen])
    adjacency = sparse.csr_array((heaviest, np.divmod(cells, size)), shape=(size, size))
    return ClassGraph(ids, [ontology.label_of(iri) for iri in ids], ontology.name, adjacency)


class Weigher(dict[tuple[str, str | None], float]):
    """From an edge's relation and property to its weight. A property's own weight comes first."""

    def __init__(self, ontology: Ontology, options: GraphOptions) -> None:
        self._chosen = {
            key
            for name in options.relations or ()
            for key in _relation(ontology, name, "relations")
        }
        self._weights: dict[str | None, float] = {
            key: weight
            for name, weight in (options.weights or {}).items()
            for key in _relation(ontology, name, "weights")
        }

    def __missing__(self, key: tuple[str, str | None]) -> float:
        relation, on_property = key
        weight = self._weights.get(on_property, self._weights.get(relation, 1.0))
        self[key] = 0.0 if self._chosen and self._chosen.isdisjoint(key) else weight
        return self[key]


def weighted_edges(ontology: Ontology, weigher: Weigher) -> Iterator[tuple[str, str, float]]:
    """With repeats, and whether or not their ends are chosen."""
    domains, ranges = defaultdict(list), defaultdict(list)
    for source, kind, target, on_property, _, _, given in ontology.links:
        if relation := RELATION_OF_KIND.get(kind):
            weight = weigher[relation, on_property] * (1.0 if given is None else given)
            if weight and source != target:
                yield source, target, weight
                if kind in SYMMETRIC_KINDS:
                    yield target, source, weight
        elif kind in DOMAIN_KINDS:
            domains[source].append(target)
        elif kind in RANGE_KINDS:
            ranges[source].append(target)
    for iri, classes in domains.items():
        if ontology.entities[iri].is_object_property and (weight := weigher[DOMAIN_TO_RANGE, iri]):
            yield from ((a, b, weight) for a, b in product(classes, ranges[iri]) if a != b)


def is_chosen(iri: str, entity: Entity, options: GraphOptions) -> bool:
    """By every option but `root`."""
    if not entity.is_class or (entity.obsolete and not options.keep_obsolete):
        return False
    prefix = options.prefix
    return not prefix or iri.startswith((*prefix, *map(expand_obo_id, prefix)))


def class_named(ontology: Ontology, among: list[str], name: str, option: str) -> str:
    found = _named(ontology, among, name)
    if len(found) != 1:
        several = f"several classes: {', '.join(sorted(found)[:5])}"
        raise OptionError(option, f"{name!r} names {several if found else 'no class'}")
    return found[0]


def classes_below(
    ontology: Ontology, roots: Collection[str], children_of: Callable[[list[str]], Iterable[str]]
) -> set[str]:
    classes = [iri for iri, entity in ontology.entities.items() if entity.is_class]
    level = {class_named(ontology, classes, root, "root") for root in roots}
    reached: set[str] = set()
    while level:
        reached |= level
        level = set(children_of(list(level))) - reached
    return reached


def _chosen_classes(ontology: Ontology, options: GraphOptions) -> list[str]:
    entities = ontology.entities
    among = classes_below(ontology, options.root, _children(ontology)) if options.root else entities
    if chosen := [iri for iri in among if is_chosen(iri, entities[iri], options)]:
        return chosen
    if options.prefix:
        example = min(iri for iri in among if entities[iri].is_class)
        raise OptionError("prefix", f"matches no class. An IRI here looks like {example}")
    raise SourceError.at(
        ontology.source, None, "every class is obsolete. Use --keep-obsolete to keep them"
    )


def _children(ontology: Ontology) -> Callable[[list[str]], Iterable[str]]:
    children = defaultdict(list)
    for link in ontology.links:
        if link.kind in (Kind.SUBCLASS, Kind.EQUIVALENT, Kind.EDGE):
            children[link.target].append(link.source)
        if link.kind == Kind.EQUIVALENT:
            children[link.source].append(link.target)
    return lambda parents: (child for parent in parents for child in children[parent])


def _relation(ontology: Ontology, name: str, option: str) -> list[str]:
    if name in RELATIONS:
        return [name]
    properties = [iri for iri, entity in ontology.entities.items() if entity.is_object_property]
    if found := _named(ontology, properties, name):
        return found
    known = [*RELATIONS, *sorted(ontology.label_of(iri).replace(" ", "_") for iri in properties)]
    nearest = difflib.get_close_matches(name, known, n=3)
    hint = f"The nearest: {', '.join(nearest)}" if nearest else f"It has: {', '.join(known[:20])}"
    raise OptionError(option, f"names {name!r}, a relation that the ontology lacks. {hint}")


def _named(ontology: Ontology, among: list[str], name: str) -> list[str]:
    """The entities that a user's word picks out: by IRI, else local name, label, or synonym."""
    entities, loose = ontology.entities, _loosely(name)
    full = (name, expand_obo_id(name))
    return (
        [iri for iri in among if iri in full]
        or [iri for iri in among if local_name(iri) == name]
        or [iri for iri in among if any(_loosely(t.value) == loose for t in entities[iri].labels)]
        or [iri for iri in among if any(_loosely(t.value) == loose for t in entities[iri].synonyms)]
        or [iri for iri in among if _loosely(local_name(iri)) == loose]
    )


def _loosely(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.casefold())
