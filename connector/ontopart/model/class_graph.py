"""The graph that gets clustered. A file and its import both come through here."""

import difflib
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pyarrow.compute as pc
from scipy import sparse

from flowcluster import OptionError
from flowcluster.arrays import Edges
from ontopart._util.columns import Mask, Strings, mask, positions, rows_of
from ontopart.errors import OntopartError, SourceError
from ontopart.model.hierarchy import (
    classes_below,
    hierarchy_links,
    hierarchy_matrix,
    part_of_properties,
)
from ontopart.model.lookup import class_named, named, other_names
from ontopart.model.ontology import Ontology
from ontopart.model.rows import DOMAIN_KINDS, RANGE_KINDS, Kind
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import OBO, expand_obo_id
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


@dataclass(frozen=True, eq=False)
class ClassGraph:
    """The classes that are clustered, in order of id, and the edges between them."""

    ids: Strings
    """A pyarrow array, as `labels` is."""
    labels: Strings
    adjacency: Any
    """A SciPy CSR array, or None if the edges stayed on Spark.

    Edges run from child to parent, class to filler, and domain to range.
    """
    edge_count: int
    hierarchy: Any
    """A SciPy CSR array with a row for each class: its superclasses, and what it is part of."""
    name: str = "ontology"
    other_names: Ontology | None = None
    """What else a class may be asked for by, beside its id and the label that is shown."""

    @classmethod
    def of(
        cls,
        ids: Strings,
        labels: Strings,
        adjacency: Any,
        hierarchy: Any,
        *,
        name: str,
        others: Ontology | None,
    ) -> "ClassGraph":
        """Make a graph from its columns and matrices, and count its edges."""
        return cls(
            ids=ids,
            labels=labels,
            adjacency=adjacency,
            edge_count=int(adjacency.maximum(adjacency.T).nnz) // 2,
            hierarchy=hierarchy,
            name=name,
            other_names=others,
        )

    def only(self, kept: Mask) -> "ClassGraph":
        """Return the graph of the kept classes."""
        ids, labels = self.ids.filter(kept), self.labels.filter(kept)
        adjacency, hierarchy = (links[kept][:, kept] for links in (self.adjacency, self.hierarchy))
        return ClassGraph.of(
            ids, labels, adjacency, hierarchy, name=self.name, others=self.other_names
        )

    def undirected(self) -> Any:
        """Return the adjacency matrix with each edge in both directions."""
        return self.adjacency.maximum(self.adjacency.T).tocsr()

    def edges(self) -> Any:
        """Return `adjacency` for a job that cannot do without it, or else raise."""
        if self.adjacency is None:
            raise OntopartError(
                "this needs the edges, which stayed on Spark. Use the local engine."
            )
        return self.adjacency


def build_class_graph(ontology: Ontology, options: GraphOptions) -> ClassGraph:
    """Build the graph of the classes and relations that the options choose.

    Several links between two classes make one edge, with the largest of their weights.
    """
    chosen = _chosen_classes(ontology, options)
    numbers, size = np.where(chosen, np.cumsum(chosen) - 1, -1), int(chosen.sum())
    edges = weighted_edges(ontology, RelationWeights(ontology, options))
    sources, targets, weights = edges.where(chosen[edges.sources] & chosen[edges.targets])
    cells, cell_of_edge = np.unique(numbers[sources] * size + numbers[targets], return_inverse=True)
    heaviest = np.zeros(cells.size)
    np.maximum.at(heaviest, cell_of_edge, weights)
    ends = tuple(end.astype(np.int32) for end in np.divmod(cells, size))
    ids, labels = (texts.filter(chosen) for texts in (ontology.ids, ontology.labels))
    upward, equivalences = (
        (numbers[links.sources], numbers[links.targets])
        for links in hierarchy_links(ontology, part_of_properties(ontology))
    )
    hierarchy = hierarchy_matrix(upward, equivalences, size)
    adjacency = sparse.csr_array((heaviest, ends), (size, size))
    return ClassGraph.of(
        ids, labels, adjacency, hierarchy, name=ontology.name, others=other_names(ontology)
    )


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

    def of(self, relation: str | None, on_property: str | None) -> float:
        """Return the weight of an edge of that relation and property, or 0 to leave it out."""
        if not relation or (self._chosen and self._chosen.isdisjoint((relation, on_property))):
            return 0.0
        return self._weights.get(on_property, self._weights.get(relation, 1.0))


def weighted_edges(ontology: Ontology, weights: RelationWeights) -> Edges:
    """Return the edges between entities, with repeats and whether or not their ends are chosen."""
    links = ontology.links
    by_form = [weights.of(RELATION_OF_KIND.get(form.kind), form.property) for form in links.forms]
    values = np.array(by_form)[links.form_of] * np.nan_to_num(links.weights, nan=1.0)
    forwards = Edges(links.sources.astype(np.int32), links.targets.astype(np.int32), values)
    both = forwards.where(links.has_kind(*SYMMETRIC_KINDS))
    backwards = Edges(both.targets, both.sources, both.weights)
    edges = Edges.concatenate([forwards, backwards, _domains_to_ranges(ontology, weights)])
    return edges.where((edges.weights > 0) & (edges.sources != edges.targets))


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


def eligible_classes(ontology: Ontology, options: GraphOptions) -> Mask:
    """Tell for each entity whether every option but `root` takes it."""
    chosen = ontology.has(Flag.CLASS)
    if not options.keep_obsolete:
        chosen &= ~ontology.has(Flag.OBSOLETE)
    if options.prefix:
        chosen &= np.any([_has_prefix(ontology.ids, prefix) for prefix in options.prefix], axis=0)
    return chosen


def _has_prefix(ids: Strings, prefix: str) -> Mask:
    found, expanded = (
        mask(pc.starts_with(ids, start.encode(errors="replace")))
        for start in (prefix, expand_obo_id(prefix))
    )
    if prefix.endswith(":") and expand_obo_id(prefix).startswith(OBO):
        # EX_GEO_1 is EX_GEO:1, and so not under EX.
        longer = rf"^{re.escape(expand_obo_id(prefix))}(?:[A-Za-z]+_)+\d+$"
        expanded = expanded & ~mask(pc.match_substring_regex(ids, longer))
    return found | expanded


def class_numbers(
    ontology: Ontology, graph: ClassGraph, names: Sequence[str] | None, option: str
) -> list[int] | None:
    """Return where the classes with those names are in the graph."""
    if not names:
        return None
    numbers = positions(ontology.ids, graph.ids)
    return [int(numbers[class_named(ontology, numbers >= 0, name, option)]) for name in names]


def root_numbers(ontology: Ontology, options: GraphOptions) -> list[int]:
    """Return the numbers of the entities that the `root` option names."""
    classes = ontology.has(Flag.CLASS)
    return [class_named(ontology, classes, root, "root") for root in options.root or ()]


def _chosen_classes(ontology: Ontology, options: GraphOptions) -> Mask:
    among = classes_below(ontology, root_numbers(ontology, options)) if options.root else True
    if (chosen := eligible_classes(ontology, options) & among).any():
        return chosen
    if options.prefix:
        example = ontology.ids[np.argmax(ontology.has(Flag.CLASS) & among)]
        raise OptionError("prefix", f"matches no class. An IRI here looks like {example}")
    raise SourceError.at(
        ontology.source, None, "every class is obsolete. Use --keep-obsolete to keep them"
    )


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
