"""Small matching tasks: a cluster of the source, and the part of the target that it may map to."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise, zip_longest
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ontopart.matching.lexicon import Lexicon
from ontopart.matching.nearest import nearest
from ontopart.matching.sides import Side

_NEIGHBOURS, _LEAST_COSINE = 6, 0.15


class Subtask(NamedTuple):
    sources: list[int]
    targets: list[int]


def lexical_neighbours(lexicon: Lexicon, threads: int | None) -> list[list[int]]:
    """For each source, best first: the targets nearest to it, and those that it is nearest to."""
    owners = [np.repeat(np.arange(e.kinds.size), np.diff(e.starts)) for e in lexicon.entries]
    sources, targets, cosines = [], [], []
    for asking, asked in ((0, 1), (1, 0)):
        most = _NEIGHBOURS // (1 + asking)
        found, scores = nearest(lexicon.features[asking], lexicon.features[asked], most, threads)
        rows, places = np.nonzero(scores > _LEAST_COSINE)
        ends = owners[asking][rows], owners[asked][found[rows, places]]
        sources.append(ends[asking])
        targets.append(ends[asked])
        cosines.append(scores[rows, places])
    order = np.argsort(-np.concatenate(cosines), kind="stable")
    pairs = (np.concatenate(ends)[order].tolist() for ends in (sources, targets))
    neighbours: list[dict[int, None]] = [{} for _ in lexicon.entries[0].kinds]
    for source, target in zip(*pairs, strict=True):
        neighbours[source][target] = None
    return [list(islice(own, 2 * _NEIGHBOURS)) for own in neighbours]


def subtasks_of(
    sides: tuple[Side, Side],
    anchors: dict[int, int],
    neighbours: list[list[int]],
    cap: int,
    *,
    borders: bool = True,
) -> list[Subtask]:
    """Each has at most `cap` entities. Names come first, and structure fills what is left."""
    source, target = sides
    own = [[anchors[s], *near] if s in anchors else near for s, near in enumerate(neighbours)]
    around, their_around = (_rows(side.above + side.above.T, cap) for side in sides)
    their_members, their_cluster = _members(target), target.clusters.tolist()

    def structural(group: list[int], cluster: list[int]) -> Iterator[int]:
        near = chain(group, (other for member in group for other in around[member]))
        anchored = [anchors[member] for member in dict.fromkeys(near) if member in anchors]
        # The attractor speaks for its cluster, with its best guess if it has no anchor.
        votes = Counter(their_cluster[anchors[member]] for member in group if member in anchors)
        votes.update(their_cluster[guess] for head in cluster for guess in own[head][:1])
        if borders:
            yield from _in_turns(their_around[anchor] for anchor in anchored)
        for paired, _ in votes.most_common():
            yield from their_members[paired]

    subtasks, attractors = [], source.partition.clustering.attractors.tolist()
    for place, members in enumerate(_members(source)):
        for group in _groups(members, own, cap):
            room = cap - len(group)
            named = _in_turns(own[member] for member in group)
            targets: dict[int, None] = {}
            for candidate in chain(named, structural(group, attractors[place : place + 1])):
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
