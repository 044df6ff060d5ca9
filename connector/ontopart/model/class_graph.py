"""The graph that gets clustered. A file and its import both come through here."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow.compute as pc
from scipy import sparse

from flowcluster import OptionError
from flowcluster.arrays import Edges
from ontopart._util.columns import Mask, Strings, mask, positions
from ontopart.errors import OntopartError, SourceError
from ontopart.model.damping import NO_DAMPING, Damping, damp_hubs
from ontopart.model.hierarchy import (
    classes_below,
    hierarchy_links,
    hierarchy_matrix,
    part_of_properties,
)
from ontopart.model.lookup import class_named, other_names
from ontopart.model.ontology import Ontology
from ontopart.model.relations import RelationWeights, weighted_edges
from ontopart.model.tables import Flag, Texts
from ontopart.model.vocabulary import OBO, expand_obo_id
from ontopart.options import GraphOptions

# With more classes, a page would take a browser too long to open.
MOST_DESCRIBED = 500_000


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
    descriptions: Ontology | None = None
    """The definitions and the named links that a page shows, unless they are too many."""
    damping: Damping = NO_DAMPING
    """How the weights that the flow follows differ from `adjacency`."""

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
        graph = ClassGraph.of(
            ids, labels, adjacency, hierarchy, name=self.name, others=self.other_names
        )
        graph = replace(graph, descriptions=self.descriptions)
        if self.damping.adjacency is None:
            return graph
        damped = self.damping.adjacency[kept][:, kept]
        return replace(graph, damping=self.damping._replace(adjacency=damped))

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
    chosen = chosen_classes(ontology, options)
    numbers, size = np.where(chosen, np.cumsum(chosen) - 1, -1), int(chosen.sum())
    links = weighted_edges(ontology, RelationWeights(ontology, options))
    links = links.where(chosen[links.edges.sources] & chosen[links.edges.targets])
    links = links._replace(edges=links.edges.renumbered(numbers.astype(np.int32)))
    upward, equivalences = (
        (numbers[placing.sources], numbers[placing.targets])
        for placing in hierarchy_links(ontology, part_of_properties(ontology))
    )
    graph = ClassGraph.of(
        ontology.ids.filter(chosen),
        ontology.labels.filter(chosen),
        adjacency=_heaviest_edges(links.edges, size),
        hierarchy=hierarchy_matrix(upward, equivalences, size),
        name=ontology.name,
        others=other_names(ontology),
    )
    if size <= MOST_DESCRIBED:
        texts = Texts.concatenate(list(map(ontology.texts.of_field, ("definitions", "comments"))))
        is_property = ontology.has(Flag.PROPERTY)[ontology.texts.entities]
        texts = Texts.concatenate([texts, ontology.texts.take(np.flatnonzero(is_property))])
        texts = texts.take(np.argsort(texts.entities, kind="stable"))
        graph = replace(graph, descriptions=replace(ontology, texts=texts))
    if not options.damping:
        return graph
    return replace(graph, damping=damp_hubs(graph.adjacency, links, (upward, equivalences)))


def _heaviest_edges(edges: Edges, size: int) -> Any:
    """Return a matrix with the heaviest of the edges from each class to each other."""
    keys = edges.sources.astype(np.int64) * size + edges.targets
    cells, cell_of_edge = np.unique(keys, return_inverse=True)
    heaviest = np.zeros(cells.size)
    np.maximum.at(heaviest, cell_of_edge, edges.weights)
    ends = tuple(end.astype(np.int32) for end in np.divmod(cells, size))
    return sparse.csr_array((heaviest, ends), (size, size))


def eligible_classes(ontology: Ontology, options: GraphOptions) -> Mask:
    """Tell for each entity whether every option but `root` takes it."""
    chosen = ontology.has(Flag.CLASS)
    if not options.keep_obsolete:
        chosen &= ~ontology.has(Flag.OBSOLETE)
    if options.prefix:
        chosen &= np.any([has_prefix(ontology.ids, prefix) for prefix in options.prefix], axis=0)
    return chosen


def has_prefix(ids: Strings, prefix: str) -> Mask:
    """Tell for each id whether it, or its OBO id, starts with a prefix."""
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


def chosen_classes(ontology: Ontology, options: GraphOptions) -> Mask:
    """Tell for each entity whether the options take it, or raise if they take none."""
    among = classes_below(ontology, root_numbers(ontology, options)) if options.root else True
    if (chosen := eligible_classes(ontology, options) & among).any():
        return chosen
    if options.prefix:
        example = ontology.ids[np.argmax(ontology.has(Flag.CLASS) & among)]
        raise OptionError("prefix", f"matches no class. An IRI here looks like {example}")
    raise SourceError.at(
        ontology.source, None, "every class is obsolete. Use --keep-obsolete to keep them"
    )
