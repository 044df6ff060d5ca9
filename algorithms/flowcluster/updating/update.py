"""An earlier clustering, changed no more than the changed graph demands."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Flags, Longs, Sparse
from flowcluster.clustering import Clustering, numbered
from flowcluster.options import FLOW_METHODS
from flowcluster.sizing.assembly import numbered_within
from flowcluster.sizing.cohesion import COMPONENTS, OWN_EDGES, Cohesion, cohesion
from flowcluster.sizing.cycles import refined
from flowcluster.sizing.folding import hosts_of
from flowcluster.sizing.levels import Level
from flowcluster.sizing.modules import in_typical_edges
from flowcluster.updating import drift, merging
from flowcluster.updating.overflow import Overflow, Places
from flowcluster.updating.placement import LOOSE, adopt, place
from flowcluster.updating.succession import NONE, predecessors

# Beyond what is unavoidable, an old node may move for each change after this many.
_FEW_CHANGES = 20
# And this share of them, to keep a full module from shedding scraps.
_SPARE = 0.001
_MOST_ROUNDS = 5
# Asked for by number, modules may get this much larger than a fresh run's.
_LARGER_THAN_FRESH = 1.25
# Modules that have fallen behind a fresh run may move this many times as many nodes again.
_MOVES_TO_CATCH_UP = 3
# What moving a node must then gain, in typical edges. Each is tried in turn.
_LOYALTIES = (0.6, 0.4, 0.3, 0.2, 0.15, 0.1, 0.07, 0.05)
# A module under this share of the size joins a neighbour that has room.
_SMALL = 1 / 4


class Start(NamedTuple):
    """The earlier clustering, on the nodes of the changed graph."""

    labels: Longs
    """Clusters are numbered from 0. A new node is LOOSE."""
    is_attractor: Flags
    is_pinned: Flags
    """Whether somebody chose its cluster, which it then never leaves."""
    subclusters: Longs | None
    removed: int
    """How many nodes have gone."""
    is_doubtful: Flags
    """Whether to take it for pinned, if it is cut off from its cluster."""


class Update(NamedTuple):
    clustering: Clustering
    predecessors: Longs
    """By cluster, the earlier one that it carries on, or NONE."""
    is_pinned: Flags


def updated(graph: Sparse, start: Start, fresh: Clustering, least: int | None = None) -> Update:
    """`graph` is symmetric, and `fresh` is a run on it, whose options say what is wanted.

    A module under `least` nodes joins another.
    """
    job = _Updater(graph, start, fresh)
    job.place()
    job.pin_doubtful_strays()
    changes = start.removed + int(np.sum(start.labels == LOOSE))
    changes += job.reattach_strays()
    budget = max(changes - _FEW_CHANGES, 0)
    if job.cap:
        if budget and fresh.options.clusters:
            job.cap = int(_LARGER_THAN_FRESH * fresh.sizes.max())
        job.fit_modules(budget)
        job.refine_modules(_MOVES_TO_CATCH_UP * budget)
        if least and changes:
            job.fold(least)
    elif budget:
        drift.take_over(graph, job.labels, fresh, job.is_settled, job.is_pinned, budget)
        job.reattach_strays()
    return job.result()


class _Updater:
    def __init__(self, graph: Sparse, start: Start, fresh: Clustering) -> None:
        self._graph, self._start, self._fresh = graph, start, fresh
        self.labels, options = start.labels.copy(), fresh.options
        self._first_new = int(start.labels.max()) + 1
        self.cap, self._hub_degree = options.max_size, None
        if options.wants_modules:
            largest = int(np.bincount(start.labels[start.labels >= 0]).max())
            # What a fresh run allows itself when it is asked for a number of modules.
            self.cap = self.cap or max(
                3 * self.labels.size // ((options.clusters or 0) + 2), int(fresh.sizes.max())
            )
            self._hub_degree = min(largest, self.cap)

    @property
    def is_settled(self) -> Flags:
        return np.asarray(self.labels == self._start.labels)

    @property
    def is_pinned(self) -> Flags:
        return self._start.is_pinned

    def pin_doubtful_strays(self) -> None:
        if self._start.is_doubtful.any():
            is_cut_off = self._start.is_doubtful & self._cohesion().is_stray
            self._start = self._start._replace(is_pinned=self.is_pinned | is_cut_off)

    def place(self) -> None:
        place(self._graph, self.labels, None if self.cap else self._fresh)

    def reattach_strays(self) -> int:
        """Returns how many there were."""
        is_stray = self._cohesion().is_stray
        if is_stray.any() and not self.cap:
            # A cluster that has fallen apart into single nodes has no larger part.
            labels, fresh = self.labels, self._fresh
            is_spent = (np.bincount(labels, ~is_stray) == 1) & (np.bincount(labels) > 1)
            is_stray |= is_spent[labels] & (fresh.sizes[fresh.labels] > 1) & ~self._start.is_pinned
        self.labels[is_stray] = LOOSE
        self.place()
        return int(is_stray.sum())

    def fit_modules(self, budget: int) -> None:
        assert self.cap
        graph, labels, start, cap = self._graph, self.labels, self._start, self.cap
        places = Places(start.labels, start.is_pinned, start.is_attractor)
        left = budget + int(_SPARE * np.sum(start.labels >= 0))
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            overflow = Overflow(graph, labels, places, cap, left)
            overflow.relieve(self._cohesion().bonds)
            left, found = overflow.budget, self._cohesion()
            if not found.is_stray.any() or not rounds_left:
                break
            self.reattach_strays()
        sizes = np.bincount(labels)
        is_new = np.arange(sizes.size) >= self._first_new
        may_go = (is_new | (sizes < _SMALL * cap) & (budget > 0)) & (found.bonds == OWN_EDGES)
        may_go &= np.bincount(labels, start.is_pinned) == 0
        if may_go.any():
            merging.absorb(
                graph,
                labels,
                self.is_settled,
                may_go,
                cap,
                max(min(left, budget), 0),
            )
        if labels.max() >= self._first_new:
            merging.gather(graph, labels, self._cohesion().bonds, self._first_new, cap)

    def refine_modules(self, budget: int) -> None:
        """While they are behind the fresh run's, and at most `budget` more old nodes have moved."""
        assert self.cap
        graph, before, rng = self._graph, self._start.labels, np.random.default_rng(0)
        enough = drift.modularity(graph, self._fresh.labels)
        enough -= drift.TOLERATED * abs(enough)
        score, least = drift.modularity(graph, self.labels), self.is_settled.sum() - budget
        for loyalty in _LOYALTIES:
            if not budget or score >= enough:
                break
            kept = self.labels
            has_home = np.isin(before, kept)
            numbers, compact = np.unique(
                (kept, np.where(has_home, before, kept)), return_inverse=True
            )
            modules, homes = compact.reshape(2, -1).astype(np.int32)
            level = Level(in_typical_edges(graph), np.ones(kept.size, np.int64))
            found = refined(level, modules, homes, np.where(has_home, loyalty, 0), self.cap, rng)
            unused = numbers[-1] + 1 + np.arange(found.max() + 1)
            self.labels = np.where(self.is_pinned, kept, np.append(numbers, unused)[found])
            self.reattach_strays()
            self.fit_modules(budget)
            if (
                better := drift.modularity(graph, self.labels)
            ) > score and self.is_settled.sum() >= least:
                score = better
            else:
                self.labels = kept

    def fold(self, least: int) -> None:
        assert self.cap
        may_go, topics = np.bincount(self.labels, self.is_pinned) == 0, None
        if self._fresh.topics is not None:
            topics = np.zeros(may_go.size, np.int64)
            topics[self.labels] = self._fresh.topics[self._fresh.labels]
        hosts = hosts_of(self._graph, self.labels, may_go, least, self.cap, topics)
        self.labels = hosts[self.labels]

    def result(self) -> Update:
        start, fresh, labels = self._start, self._fresh, self.labels
        origins = predecessors(
            start.labels, labels, claims=start.is_pinned, favoured=start.is_attractor
        )
        has_stayed = (origins[labels] == start.labels) & (origins[labels] != NONE)
        was_own = start.is_attractor & has_stayed
        ranks = (np.diff(self._graph.indptr), fresh.is_attractor, start.is_attractor, was_own)
        order = np.lexsort((*(-1 * rank for rank in ranks), start.is_pinned, labels))
        attractor_of = order[np.searchsorted(labels[order], labels)]
        clustering = numbered(attractor_of, fresh.options, fresh.iterations, fresh.converged)
        clustering, own = (
            replace(clustering, overlapping=fresh.overlapping),
            labels[clustering.attractors],
        )
        found = self._cohesion()
        if self.cap:
            clustering = replace(
                clustering,
                subclusters=self._subclusters(clustering.labels, has_stayed),
                hubs=np.maximum(found.bonds[own], OWN_EDGES),
                gathered=found.bonds[own] == COMPONENTS,
            )
        if fresh.topics is not None:
            topics = fresh.topics[fresh.labels[clustering.attractors]]
            clustering = replace(clustering, hubs=None, gathered=None, topics=topics)
        return Update(clustering, origins[own], start.is_pinned)

    def _cohesion(self) -> Cohesion:
        fresh, allies = self._fresh, []
        # The other methods make clusters that need not be connected, and so do topics.
        if fresh.topics is not None:
            allies = [fresh.labels, fresh.topics[fresh.labels]]
        elif not self.cap and fresh.options.method not in FLOW_METHODS:
            allies = [fresh.labels]
        pinned, degree = self._start.is_pinned, self._hub_degree
        return cohesion(self._graph, self.labels, pinned, hub_degree=degree, allies=allies)

    def _subclusters(self, modules: Longs, has_stayed: Flags) -> Longs:
        """A node keeps its own or joins a neighbour's. The rest are grouped as in the fresh run."""
        before, fresh = self._start.subclusters, self._fresh
        numbers = np.full(modules.size, LOOSE)
        if before is not None:
            numbers[has_stayed] = before[has_stayed]
            adopt(self._graph, numbers, within=modules)
        if (rest := np.flatnonzero(numbers == LOOSE)).size:
            assert fresh.subclusters is not None
            np.maximum.at(highest := np.full(modules.max() + 1, LOOSE), modules, numbers)
            groups = np.unique(
                (fresh.labels * modules.size + fresh.subclusters)[rest], return_inverse=True
            )[1]
            numbers[rest] = highest[modules[rest]] + 1 + numbered_within(modules[rest], groups)
        return numbers
