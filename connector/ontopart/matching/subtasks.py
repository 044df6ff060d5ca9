"""Small matching tasks: a cluster of the source, and the part of the target that it may map to."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise, zip_longest
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Longs
from ontopart.matching.names.lexicon import NEIGHBOURS
from ontopart.matching.sides import Side, ends_of, pair_codes

_MOST_NAMED_TARGETS = 2 * NEIGHBOURS


class Subtask(NamedTuple):
    """Some sources, and the targets that they are compared with, by their numbers."""

    sources: list[int]
    targets: list[int]


def _by_source(count: int, sources: Longs, targets: Longs) -> list[list[int]]:
    """Return the first few targets of each source, once each and in the order given."""
    first = np.sort(np.unique(pair_codes(sources, targets), return_index=True)[1])
    order = first[np.argsort(sources[first], kind="stable")]
    starts, ends = np.searchsorted(sources[order], np.arange(count + 1)), targets[order]
    return [
        ends[start:end][:_MOST_NAMED_TARGETS].tolist() for start, end in pairwise(starts.tolist())
    ]


def subtasks_of(
    sides: tuple[Side, Side],
    anchors: dict[int, int],
    named: tuple[Longs, Longs],
    cap: int,
) -> list[Subtask]:
    """Cut the task into subtasks of at most `cap` entities.

    The targets of the `named` pairs come first, and structure fills the rest.
    """
    source, target = sides
    named_targets = _by_source(len(source), *np.hstack((ends_of(anchors.items()), named)))
    around, their_around = (_rows(side.above + side.above.T, cap) for side in sides)
    their_members, their_cluster = _members(target), target.clusters.tolist()

    def structural(group: list[int], cluster: list[int]) -> Iterator[int]:
        near = chain(group, (other for member in group for other in around[member]))
        anchored = [anchors[member] for member in dict.fromkeys(near) if member in anchors]
        # The attractor speaks for its cluster, with its best guess if it has no anchor.
        votes = Counter(their_cluster[anchors[member]] for member in group if member in anchors)
        votes.update(their_cluster[guess] for head in cluster for guess in named_targets[head][:1])
        yield from _in_turns(their_around[anchor] for anchor in anchored)
        for paired, _ in votes.most_common():
            yield from their_members[paired]

    subtasks, attractors = [], source.partition.clustering.attractors.tolist()
    for place, members in enumerate(_members(source)):
        for group in _groups(members, named_targets, cap):
            room = cap - len(group)
            nearest = _in_turns(named_targets[member] for member in group)
            targets: dict[int, None] = {}
            for candidate in chain(nearest, structural(group, attractors[place : place + 1])):
                if len(targets) == room:
                    break
                targets[candidate] = None
            if targets:
                subtasks.append(Subtask(sorted(group), sorted(targets)))
    return subtasks


def _groups(members: list[int], named_targets: list[list[int]], cap: int) -> Iterator[list[int]]:
    """Cut a cluster into as many parts as leave a third of the room to structure."""
    group, targets = list[int](), set[int]()
    for member in members:
        if group and 3 * (len(group) + 1 + len(targets.union(named_targets[member]))) > 2 * cap:
            yield group
            group, targets = [], set()
        group.append(member)
        targets.update(named_targets[member])
    if group:
        yield group


def _members(side: Side) -> list[list[int]]:
    """Return the members of each cluster, with siblings side by side."""
    order = np.lexsort((side.parents.argmax(axis=1), side.clusters))
    ends = np.cumsum(np.bincount(side.clusters)).tolist()
    return [order[start:end].tolist() for start, end in zip([0, *ends], ends, strict=False)]


def _rows(table: sparse.csr_array, longest: int) -> list[list[int]]:
    """Return each entity's neighbours, but none for a hub, whose would fill any subtask."""
    starts, columns = table.indptr.tolist(), table.indices.tolist()
    bounds = pairwise(starts)
    return [columns[start:end] if end - start <= longest else [] for start, end in bounds]


def _in_turns(lists: Iterable[list[int]]) -> Iterator[int]:
    return (item for turn in zip_longest(*lists) for item in turn if item is not None)
