"""How much memory a run can take, known before it starts."""

from typing import Any, Unpack

import numpy as np
from scipy.sparse.csgraph import connected_components

from flowcluster.arrays import MOST_NODES
from flowcluster.errors import OptionError
from flowcluster.graphs.graph import Graph
from flowcluster.options import Keywords, Options
from flowcluster.runtime.workers import usable_cores

# All are in bytes. An entry is a row and a value.
_ENTRY = 12
# An entry stands in the old or the new matrix, and in blocks that may be half empty.
_PER_ENTRY = 3 * _ENTRY
# The graph in several forms, and the working arrays of the first step and of the reading off.
_PER_EDGE_END = 110
_PER_NODE = 200
_PER_NODE_AND_THREAD = 40
# Each level of contraction holds the graph again, and they shrink slowly around hubs.
_PER_NODE_OR_END_IN_MODULES = 150
_FIXED = 1 << 16


def estimate_memory(adjacency: Any, **options: Unpack[Keywords]) -> int:
    """Return the most bytes that `cluster` could allocate with these arguments.

    It assumes that every column fills as far as pruning lets it, which few do.

    Raises:
        OptionError: As for `cluster`, or the method is borderflow.

    Examples:
        >>> flowcluster.estimate_memory(two_triangles) < 100_000
        True
    """
    chosen = Options.parse(options)
    if chosen.method == "borderflow":
        raise OptionError("method", "borderflow has no estimate: its clusters can overlap at will")
    graph = Graph.of(adjacency, chosen.direction)
    _, components = connected_components(graph.undirected, directed=False)
    column_lengths = np.bincount(components)[components]
    if chosen.keep:
        column_lengths = np.minimum(column_lengths, min(chosen.keep, MOST_NODES))
    if chosen.threshold:
        column_lengths = np.minimum(column_lengths, 1 / chosen.threshold)
    per_node = _PER_NODE + _PER_NODE_AND_THREAD * (chosen.threads or usable_cores())
    per_entry = _PER_ENTRY
    if chosen.method not in ("r-mcl", "br-mcl"):
        # mcl walks on the old matrix, and so holds it until the new one is whole.
        per_entry += _ENTRY
    for_entries = per_entry * column_lengths.sum()
    if chosen.wants_modules:
        for_entries = max(
            for_entries, _PER_NODE_OR_END_IN_MODULES * (graph.size + graph.undirected.nnz)
        )
    return int(_FIXED + for_entries + _PER_EDGE_END * graph.undirected.nnz + per_node * graph.size)
