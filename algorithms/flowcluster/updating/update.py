"""An earlier clustering, changed no more than the changed graph demands."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Flags, Longs, Sparse, renumber
from flowcluster.clustering import Clustering, number_clusters
from flowcluster.hierarchy.modules import split_along_subtopics
from flowcluster.options import FLOW_METHODS
from flowcluster.sizing.assembly import number_within
from flowcluster.sizing.cohesion import COMPONENTS, OWN_EDGES, Cohesion, measure_cohesion
from flowcluster.sizing.cycles import refine_near_homes
from flowcluster.sizing.folding import choose_hosts
from flowcluster.sizing.levels import Level
from flowcluster.sizing.modules import in_typical_edges, largest_cap
from flowcluster.sizing.refinement import Homes
from flowcluster.updating import drift, merging
from flowcluster.updating.overflow import Overflow, Places
from flowcluster.updating.parentage import follow_parents
from flowcluster.updating.placement import LOOSE, adopt_loose_nodes, place_loose_nodes
from flowcluster.updating.succession import NONE, predecessors

# The number of old nodes that may move by choice is the number of changes, less this. So a small
# release moves none.
_FEW_CHANGES = 20
# This share of the old nodes may move as well, to keep a full module from shedding scraps.
_SPARE = 0.001
# Shedding can cut nodes off, and placing those can overfill a module, so the two take turns.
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
    """A clustering that was carried over, and where each of its clusters came from."""

    clustering: Clustering
    predecessors: Longs
    """The earlier cluster that each one carries on, or NONE."""
    is_pinned: Flags


def update_clustering(
    graph: Sparse, start: Start, fresh: Clustering, min_size: int | None = None
) -> Update:
    """Carry an earlier clustering over to a changed graph, moving few of its nodes.

    `graph` is symmetric, and `fresh` is a run on it, whose options say what is wanted. A module
    under `min_size` nodes joins another.
    """
    updater = _Updater(graph, start, fresh)
    updater.place()
    updater.pin_doubtful_strays()
    changes = start.removed + int(np.sum(start.labels == LOOSE))
    changes += updater.reattach_strays()
    budget = max(changes - _FEW_CHANGES, 0)
    if updater.cap:
        if budget and fresh.options.clusters:
            updater.cap = int(_LARGER_THAN_FRESH * fresh.sizes.max())
        updater.fit_modules(budget)
        updater.refine_modules(_MOVES_TO_CATCH_UP * budget)
        if min_size and changes:
            updater.fold(min_size)
    elif budget:
        drift.adopt_fresh_clusters(
            graph,
            updater.labels,
            fresh,
            is_settled=updater.is_settled,
            is_pinned=updater.is_pinned,
            budget=budget,
        )
        updater.reattach_strays()
    return updater.result()


def keep_modules(
    graph: Sparse,
    hierarchy: Sparse,
    start: Start,
    fresh: Clustering,
    *,
    may_follow: Flags,
    min_size: int | None,
) -> Update:
    """Carry modules over that people work in, so that none is merged or reshaped for a score.

    An old node moves only if it `may_follow` its parents and they are all elsewhere, or if its
    module outgrows the cap and splits.
    """
    updater = _Updater(graph, start, fresh)
    updater.labels = follow_parents(
        hierarchy, start.labels, may_follow & ~start.is_pinned, guide=fresh.labels
    )
    updater.pin_doubtful_strays()
    updater.split_overgrown(hierarchy, min_size or 0)
    origins = np.arange(updater.labels.max() + 1)
    return updater.result(np.where(origins <= start.labels.max(), origins, NONE))


class _Updater:
    """The labels of an update, as each step changes them. Only modules have a `cap`."""

    def __init__(self, graph: Sparse, start: Start, fresh: Clustering) -> None:
        self._graph, self._start, self._fresh = graph, start, fresh
        self.labels, options = start.labels.copy(), fresh.options
        self._first_new = int(start.labels.max()) + 1
        self.cap, self._hub_degree = options.max_size, None
        if options.wants_modules:
            largest = int(np.bincount(start.labels[start.labels >= 0]).max())
            if not self.cap:
                fresh_cap = largest_cap(self.labels.size, options.clusters or 0)
                self.cap = max(fresh_cap, int(fresh.sizes.max()))
            self._hub_degree = min(largest, self.cap)

    @property
    def is_settled(self) -> Flags:
        """Whether each node is still in its earlier cluster."""
        return np.asarray(self.labels == self._start.labels)

    @property
    def is_pinned(self) -> Flags:
        """Whether a person chose each node's cluster."""
        return self._start.is_pinned

    def pin_doubtful_strays(self) -> None:
        """Pin the doubtful nodes that are cut off, which only a person could have put there."""
        if self._start.is_doubtful.any():
            is_cut_off = self._start.is_doubtful & self._cohesion().is_stray
            self._start = self._start._replace(is_pinned=self.is_pinned | is_cut_off)

    def place(self) -> None:
        """Give each LOOSE node a cluster."""
        place_loose_nodes(self._graph, self.labels, guide=None if self.cap else self._fresh)

    def reattach_strays(self) -> int:
        """Place again the nodes that are cut off from their clusters, and count them."""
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
        """Bring modules under the cap and merge small ones, moving about `budget` old nodes."""
        assert self.cap
        graph, labels, start, cap = self._graph, self.labels, self._start, self.cap
        places = Places(start.labels, start.is_pinned, start.is_attractor)
        moves_left = budget + int(_SPARE * np.sum(start.labels >= 0))
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            overflow = Overflow(graph, labels, places, cap=cap, budget=moves_left)
            overflow.relieve(self._cohesion().bonds)
            moves_left = overflow.budget
            is_stray, bonds = self._cohesion()
            if not is_stray.any() or not rounds_left:
                break
            self.reattach_strays()
        sizes = np.bincount(labels)
        may_go = np.arange(sizes.size) >= self._first_new
        if budget:
            may_go |= sizes < _SMALL * cap
        may_go &= (bonds == OWN_EDGES) & (np.bincount(labels, start.is_pinned) == 0)
        if may_go.any():
            merging.absorb_modules(
                graph,
                labels,
                is_settled=self.is_settled,
                may_go=may_go,
                cap=cap,
                budget=max(min(moves_left, budget), 0),
            )
        if labels.max() >= self._first_new:
            bonds = self._cohesion().bonds
            merging.gather_new_modules(graph, labels, bonds, first_new=self._first_new, cap=cap)

    def refine_modules(self, budget: int) -> None:
        """Improve modules that are behind the fresh run's, moving at most `budget` old nodes."""
        rng = np.random.default_rng(0)
        fresh_score = drift.modularity(self._graph, self._fresh.labels)
        good_enough = fresh_score - drift.TOLERATED_GAP * abs(fresh_score)
        score = drift.modularity(self._graph, self.labels)
        fewest_settled = self.is_settled.sum() - budget
        for loyalty in _LOYALTIES:
            if not budget or score >= good_enough:
                break
            best_labels = self.labels
            self.labels = self._run_cycle(loyalty, rng)
            self.reattach_strays()
            self.fit_modules(budget)
            new_score = drift.modularity(self._graph, self.labels)
            if new_score > score and self.is_settled.sum() >= fewest_settled:
                score = new_score
            else:
                self.labels = best_labels

    def _run_cycle(self, loyalty: float, rng: np.random.Generator) -> Longs:
        """Return refined labels, for which a node left its earlier module only for that gain."""
        assert self.cap
        labels, before = self.labels, self._start.labels
        has_home = np.isin(before, labels)
        numbers, modules = np.unique(labels, return_inverse=True)
        home_modules = np.searchsorted(numbers, np.where(has_home, before, labels))
        homes = Homes(home_modules.astype(np.int32), np.where(has_home, loyalty, 0))
        level = Level(in_typical_edges(self._graph), np.ones(labels.size, np.int64))
        refined = refine_near_homes(level, modules.astype(np.int32), homes, self.cap, rng)
        unused = numbers[-1] + 1 + np.arange(refined.max() + 1)
        return np.where(self.is_pinned, labels, np.append(numbers, unused)[refined])

    def fold(self, min_size: int) -> None:
        """Merge each module under `min_size` that has no pinned node into another."""
        assert self.cap
        may_go = np.bincount(self.labels, self.is_pinned) == 0
        topics = None
        if self._fresh.topics is not None:
            topics = np.zeros(may_go.size, np.int64)
            topics[self.labels] = self._fresh.topics[self._fresh.labels]
        hosts = choose_hosts(
            self._graph, self.labels, may_go=may_go, min_size=min_size, cap=self.cap, topics=topics
        )
        self.labels = hosts[self.labels]

    def split_overgrown(self, hierarchy: Sparse, min_size: int) -> None:
        """Split each module over the cap. The piece with most of its old nodes carries it on."""
        labels, fresh, cap = self.labels, self._fresh, self.cap
        if cap and fresh.options.clusters:
            cap = int(_LARGER_THAN_FRESH * max(cap, np.bincount(self._start.labels + 1)[1:].max()))
        if not cap or np.bincount(labels).max() <= cap:
            return
        assert fresh.subclusters is not None
        clusters = renumber(fresh.labels * labels.size + fresh.subclusters)
        units = renumber(clusters * labels.size + labels)
        order = np.lexsort((-np.diff(self._graph.indptr), units))
        flow = number_clusters(order[np.searchsorted(units[order], units)], fresh.options)
        is_settled = self.is_settled
        for pieces in split_along_subtopics(
            self._graph, hierarchy, flow, labels, cap=cap, least=min_size
        ):
            pieces.sort(key=lambda nodes: -is_settled[nodes].sum())
            for nodes in pieces[1:]:
                labels[nodes[~self.is_pinned[nodes]]] = max(labels.max() + 1, self._first_new)

    def result(self, origins: Longs | None = None) -> Update:
        """Give the clusters their numbers and attractors, and say which each carries on.

        That is judged by their members, unless the `origins` of the labels are given.
        """
        start, fresh, labels = self._start, self._fresh, self.labels
        if origins is None:
            origins = predecessors(
                start.labels, labels, claims=start.is_pinned, favoured=start.is_attractor
            )
        has_stayed = (origins[labels] == start.labels) & (origins[labels] != NONE)
        clustering = number_clusters(
            self._choose_attractors(has_stayed),
            fresh.options,
            iterations=fresh.iterations,
            converged=fresh.converged,
        )
        clustering = replace(clustering, overlapping=fresh.overlapping)
        old_numbers = labels[clustering.attractors]
        if self.cap:
            bonds = self._cohesion().bonds[old_numbers]
            clustering = replace(
                clustering,
                subclusters=self._subclusters(clustering.labels, has_stayed),
                hubs=np.maximum(bonds, OWN_EDGES),
                gathered=bonds == COMPONENTS,
            )
        if fresh.topics is not None:
            topics = fresh.topics[fresh.labels[clustering.attractors]]
            clustering = replace(clustering, hubs=None, gathered=None, topics=topics)
        return Update(clustering, origins[old_numbers], start.is_pinned)

    def _choose_attractors(self, has_stayed: Flags) -> Longs:
        """Return, for each node, the attractor of its cluster."""
        start, labels = self._start, self.labels
        # The last key counts most. A pinned node is a stranger, so it is chosen last.
        order = np.lexsort(
            (
                -np.diff(self._graph.indptr),
                ~self._fresh.is_attractor,
                ~start.is_attractor,
                ~(start.is_attractor & has_stayed),
                start.is_pinned,
                labels,
            )
        )
        return np.asarray(order[np.searchsorted(labels[order], labels)])

    def _cohesion(self) -> Cohesion:
        fresh, allies = self._fresh, []
        # Topics need not be connected, and nor need the clusters of methods other than flow.
        if fresh.topics is not None:
            allies = [fresh.labels, fresh.topics[fresh.labels]]
        elif not self.cap and fresh.options.method not in FLOW_METHODS:
            allies = [fresh.labels]
        return measure_cohesion(
            self._graph, self.labels, self.is_pinned, hub_degree=self._hub_degree, allies=allies
        )

    def _subclusters(self, modules: Longs, has_stayed: Flags) -> Longs:
        """Return each node's subcluster: its earlier one, a neighbour's, or one as in `fresh`."""
        before, fresh = self._start.subclusters, self._fresh
        numbers = np.full(modules.size, LOOSE)
        if before is not None:
            numbers[has_stayed] = before[has_stayed]
            adopt_loose_nodes(self._graph, numbers, within=modules)
        rest = np.flatnonzero(numbers == LOOSE)
        if rest.size:
            assert fresh.subclusters is not None
            highest = np.full(modules.max() + 1, LOOSE)
            np.maximum.at(highest, modules, numbers)
            groups = renumber((fresh.labels * modules.size + fresh.subclusters)[rest])
            numbers[rest] = highest[modules[rest]] + 1 + number_within(modules[rest], groups)
        return numbers
