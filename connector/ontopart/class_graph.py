"""The graph that gets clustered. A file and its import both come through here."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

import numpy as np
from scipy import sparse

from flowcluster import OptionError
from ontopart.errors import SourceError
from ontopart.ontology import DOMAIN_KINDS, RANGE_KINDS, Kind, Ontology
from ontopart.options import GraphOptions
from ontopart.vocabulary import expand_obo_id, local_name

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
    adjacency: Any
    """A SciPy CSR array. Edges run from child to parent, class to filler, and domain to range."""

    @property
    def edge_count(self) -> int:
        return int(self.adjacency.maximum(self.adjacency.T).nnz) // 2


def class_graph(ontology: Ontology, options: GraphOptions) -> ClassGraph:
    """Several links between two classes make one edge, with the largest of their weights."""
    ids = sorted(_chosen_classes(ontology, options))
    number = {iri: place for place, iri in enumerate(ids)}
    weight_of = _weigher(ontology, options)
    size = len(ids)
    heaviest: dict[int, float] = {}
    for source, target, relation, on_property, weight in _edges(ontology):
        row, column = number.get(source), number.get(target)
        if row is not None and column is not None and row != column:
            weight *= weight_of(relation, on_property)
            if weight > heaviest.get(cell := row * size + column, 0):
                heaviest[cell] = weight
    cells = np.fromiter(heaviest, np.int64, len(heaviest))
    weights = np.fromiter(heaviest.values(), np.float64, len(heaviest))
    adjacency = sparse.csr_array((weights, np.divmod(cells, size)), shape=(size, size))
    return ClassGraph(ids, [ontology.label_of(iri) for iri in ids], adjacency)


def _edges(ontology: Ontology) -> Iterator[tuple[str, str, str, str | None, float]]:
    domains, ranges = defaultdict(list), defaultdict(list)
    for source, kind, target, on_property, _, _, weight in ontology.links:
        if relation := RELATION_OF_KIND.get(kind):
            yield source, target, relation, on_property, 1.0 if weight is None else weight
            if kind in SYMMETRIC_KINDS:
                yield target, source, relation, None, 1.0
        elif kind in DOMAIN_KINDS:
            domains[source].append(target)
        elif kind in RANGE_KINDS:
            ranges[source].append(target)
    for iri, classes in domains.items():
        if ontology.entities[iri].is_object_property:
            for source, target in product(classes, ranges[iri]):
                yield source, target, DOMAIN_TO_RANGE, iri, 1.0


def _chosen_classes(ontology: Ontology, options: GraphOptions) -> Collection[str]:
    every = [iri for iri, entity in ontology.entities.items() if entity.is_class]
    chosen = _below(ontology, every, options.root) if options.root else every
    if options.prefix:
        starts = (*options.prefix, *map(expand_obo_id, options.prefix))
        chosen = [iri for iri in chosen if iri.startswith(starts)]
        if not chosen:
            raise OptionError("prefix", f"matches no class. An IRI here looks like {min(every)}")
    if not options.keep_obsolete:
        chosen = [iri for iri in chosen if not ontology.entities[iri].obsolete]
        if not chosen:
            raise SourceError.at(
                ontology.source, None, "every class is obsolete. Use --keep-obsolete to keep them"
            )
    return chosen


def _below(ontology: Ontology, classes: list[str], roots: Collection[str]) -> Collection[str]:
    children = defaultdict(list)
    for link in ontology.links:
        if link.kind in (Kind.SUBCLASS, Kind.EQUIVALENT, Kind.EDGE):
            children[link.target].append(link.source)
        if link.kind == Kind.EQUIVALENT:
            children[link.source].append(link.target)
    waiting = []
    for root in roots:
        found = _named(ontology, classes, root)
        if len(found) != 1:
            several = f"several classes: {', '.join(sorted(found)[:5])}"
            raise OptionError("root", f"{root!r} names {several if found else 'no class'}")
        waiting += found
    reached = set()
    while waiting:
        if (iri := waiting.pop()) not in reached:
            reached.add(iri)
            waiting += children[iri]
    return reached


def _weigher(ontology: Ontology, options: GraphOptions) -> Callable[[str, str | None], float]:
    """From an edge's relation and property to its weight. A property's own weight comes first."""
    chosen = {
        key for name in options.relations or () for key in _relation(ontology, name, "relations")
    }
    weights: dict[str | None, float] = {
        key: weight
        for name, weight in (options.weights or {}).items()
        for key in _relation(ontology, name, "weights")
    }

    @cache
    def weight_of(relation: str, on_property: str | None) -> float:
        if chosen and relation not in chosen and on_property not in chosen:
            return 0.0
        return weights.get(on_property, weights.get(relation, 1.0))

    return weight_of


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
