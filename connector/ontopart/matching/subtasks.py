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


class Subtask(NamedTuple):
    sources: list[int]
    targets: list[int]


def _by_source(count: int, sources: Longs, targets: Longs) -> list[list[int]]:
    """The first few targets of each, once each and in the order given."""
    first = np.sort(np.unique(pair_codes(sources, targets), return_index=True)[1])
    order = first[np.argsort(sources[first], kind="stable")]
    starts, ends = np.searchsorted(sources[order], np.arange(count + 1)), targets[order]
    return [ends[a:b][: 2 * NEIGHBOURS].tolist() for a, b in pairwise(starts.tolist())]


def subtasks_of(
    sides: tuple[Side, Side],
    anchors: dict[int, int],
    named: tuple[Longs, Longs],
    cap: int,
) -> list[Subtask]:
    """Each has at most `cap` entities. `named` pairs come first, and structure fills the rest."""
    source, target = sides
    own = _by_source(len(source), *np.hstack((ends_of(anchors.items()), named)))
    around, their_around = (_rows(side.above + side.above.T, cap) for side in sides)
    their_members, their_cluster = _members(target), target.clusters.tolist()

    def structural(group: list[int], cluster: list[int]) -> Iterator[int]:
        near = chain(group, (other for member in group for other in around[member]))
        anchored = [anchors[member] for member in dict.fromkeys(near) if member in anchors]
        # The attractor speaks for its cluster, with its best guess if it has no anchor.
        votes = Counter(their_cluster[anchors[member]] for member in group if member in anchors)
        votes.update(their_cluster[guess] for head in cluster for guess in own[head][:1])
        yield from _in_turns(their_around[anchor] for anchor in anchored)
        for paired, _ in votes.most_common():
            yield from their_members[paired]

    subtasks, attractors = [], source.partition.clustering.attractors.tolist()
    for place, members in enumerate(_members(source)):
        for group in _groups(members, own, cap):
            room = cap - len(group)
            nearest = _in_turns(own[member] for member in group)
            targets: dict[int, None] = {}
            for candidate in chain(nearest, structural(group, attractors[place : place + 1])):
                if len(targets) == room:
                    break
                targets[candidate] = None
            if targets:
                subtasks.append(Subtask(sorted(group), sorted(targets)))
    return subtasks


def _groups(members: list[int], own: list[list[int]], cap: int) -> Iterator[list[int]]:
    """A cluster in as many parts as leave a third of the room to structure."""
    group, targets = list[int](), set[int]()
    for member in members:
        if group and 3 * (len(group) + 1 + len(targets.union(own[member]))) > 2 * cap:
            yield group
            group, targets = [], set()
        group.append(member)
        targets.update(own[member])
    if group:
        yield group


def _members(side: Side) -> list[list[int]]:
    """By cluster, with siblings side by side."""
    order = np.lexsort((side.parents.argmax(axis=1), side.clusters))
    ends = np.cumsum(np.bincount(side.clusters)).tolist()
    return [order[start:end].tolist() for start, end in zip([0, *ends], ends, strict=False)]


def _rows(table: sparse.csr_array, longest: int) -> list[list[int]]:
    """A hub's neighbours would fill any subtask, and are left out."""
    starts, columns = table.indptr.tolist(), table.indices.tolist()
    bounds = pairwise(starts)
    return [columns[start:end] if end - start <= longest else [] for start, end in bounds]


def _in_turns(lists: Iterable[list[int]]) -> Iterator[int]:
    return (item for turn in zip_longest(*lists) for item in turn if item is not None)
