"""The relations of an ontology, and the weighted edges that their links make."""

import difflib
from collections import defaultdict
from itertools import product
from typing import NamedTuple

import numpy as np

from flowcluster import OptionError
from flowcluster.arrays import Edges
from ontopart._util.columns import Indices, Mask, rows_of
from ontopart.model.lookup import named
from ontopart.model.ontology import Ontology
from ontopart.model.rows import DOMAIN_KINDS, RANGE_KINDS, Kind
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import local_name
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
_MOST_RELATIONS_LISTED = 20


class RelationEdges(NamedTuple):
    """Edges between entities, with repeats, and the relation that each comes from."""

    edges: Edges
    relation_of: Indices
    """The place of each edge's relation in `relations`."""
    relations: list[str | None]
    """What the options call each relation; None for subclass, equivalence and a plain edge."""

    def where(self, chosen: Mask) -> "RelationEdges":
        """Return only the edges whose flag is set."""
        return RelationEdges(self.edges.where(chosen), self.relation_of[chosen], self.relations)


class RelationWeights:
    """What the options make an edge weigh. A property's own weight goes before its relation's."""

    def __init__(self, ontology: Ontology, options: GraphOptions) -> None:
        self._chosen = {
            key
            for name in options.relations or ()
            for key in _find_relation(ontology, name, "relations")
        }
        self._weights: dict[str | None, float] = {
            key: weight
            for name, weight in (options.weights or {}).items()
            for key in _find_relation(ontology, name, "weights")
        }
        is_property = ontology.has(Flag.OBJECT_PROPERTY)
        self._labels: dict[str, str] = dict(
            rows_of(ontology.ids.filter(is_property), ontology.labels.filter(is_property))
        )

    def of(self, relation: str | None, on_property: str | None) -> float:
        """Return the weight of an edge of that relation and property, or 0 to leave it out."""
        if not relation or (self._chosen and self._chosen.isdisjoint((relation, on_property))):
            return 0.0
        return self._weights.get(on_property, self._weights.get(relation, 1.0))

    def name_of(self, kind: str, on_property: str | None) -> str | None:
        """Return the name of a link's relation, unless it is one that is never damped."""
        if kind in (Kind.SUBCLASS, Kind.EQUIVALENT, Kind.EDGE):
            return None
        if on_property:
            return self._labels.get(on_property) or local_name(on_property)
        return RELATION_OF_KIND.get(kind)


def weighted_edges(ontology: Ontology, weights: RelationWeights) -> RelationEdges:
    """Return the edges between entities, whether or not their ends are chosen."""
    links = ontology.links
    by_form = [weights.of(RELATION_OF_KIND.get(form.kind), form.property) for form in links.forms]
    values = np.array(by_form)[links.form_of] * np.nan_to_num(links.weights, nan=1.0)
    forwards = Edges(links.sources.astype(np.int32), links.targets.astype(np.int32), values)
    is_symmetric = links.has_kind(*SYMMETRIC_KINDS)
    both = forwards.where(is_symmetric)
    backwards = Edges(both.targets, both.sources, both.weights)
    to_ranges = _domains_to_ranges(ontology, weights)
    edges = Edges.concatenate([forwards, backwards, to_ranges])

    relations = [weights.name_of(form.kind, form.property) for form in links.forms]
    relation_of = np.concatenate(
        (
            links.form_of,
            links.form_of[is_symmetric],
            np.full(to_ranges.sources.size, len(relations), links.form_of.dtype),
        )
    )
    found = RelationEdges(edges, relation_of, [*relations, DOMAIN_TO_RANGE])
    return found.where((edges.weights > 0) & (edges.sources != edges.targets))


def _domains_to_ranges(ontology: Ontology, weights: RelationWeights) -> Edges:
    domains, ranges = defaultdict[int, list[int]](list), defaultdict[int, list[int]](list)
    for classes, kinds in ((domains, DOMAIN_KINDS), (ranges, RANGE_KINDS)):
        links = ontology.links.of_kind(*kinds)
        for source, target in rows_of(links.sources, links.targets):
            classes[source].append(target)
    rows = [
        (*pair, weight)
        for number in domains
        if ontology.flags[number] & Flag.OBJECT_PROPERTY
        and (weight := weights.of(DOMAIN_TO_RANGE, ontology.ids[number].as_py()))
        for pair in product(domains[number], ranges[number])
    ]
    sources, targets, values = np.array(rows, float).reshape(-1, 3).T
    return Edges(sources.astype(np.int32), targets.astype(np.int32), values)


def _find_relation(ontology: Ontology, name: str, option: str) -> list[str]:
    """Return the kind of relation, or the IRIs of the properties, that a name stands for."""
    if name in RELATIONS:
        return [name]
    properties = ontology.only(ontology.has(Flag.OBJECT_PROPERTY))
    if found := named(properties, properties.has(Flag.OBJECT_PROPERTY), name):
        return list(properties.ids.take(found).to_pylist())
    known = [*RELATIONS, *sorted(text.replace(" ", "_") for text in properties.labels.to_pylist())]
    nearest = difflib.get_close_matches(name, known, n=3)
    hint = (
        f"The nearest: {', '.join(nearest)}"
        if nearest
        else f"It has: {', '.join(known[:_MOST_RELATIONS_LISTED])}"
    )
    raise OptionError(option, f"names {name!r}, a relation that the ontology lacks. {hint}")
