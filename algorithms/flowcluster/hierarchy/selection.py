"""Choosing heads that between them cover some clusters once.

This is facility location. A head earns its worth for each member that it covers, in each cluster
where no other head earns more, and has a price to pay out of that.
"""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Flags, Floats, Longs
from flowcluster.hierarchy.covers import Candidates
from flowcluster.runtime.jit import compiled, inlined

# The owner of a cluster that has no head.
FREE = -1
# A move must gain more than this, or rounding could make it look like a gain for ever.
_LEAST_GAIN = 1e-6
# Among remainders, holding twice the share of a head outweighs being many times as large.
_FULLNESS_POWER = 3
# So many of the places for remainders go by size, lest a large one be left with no head.
_LAST_PLACES = 2


class _Search(NamedTuple):
    """A set of heads, and what follows from it."""

    is_chosen: Flags
    earnings: Floats
    """The most that any chosen head earns in each cluster."""
    gains: Floats
    """What choosing each candidate would add to the total, less its price."""


@compiled
def count_covered(candidates: Candidates, owners: Longs) -> Floats:
    """Count, for each candidate, the members that it covers in clusters that are FREE."""
    starts, rows, values = candidates.by_cluster
    counts = np.zeros(candidates.nodes.size, np.float64)
    for cluster in range(owners.size):
        if owners[cluster] == FREE:
            for at in range(starts[cluster], starts[cluster + 1]):
                counts[rows[at]] += values[at]
    return counts


@compiled
def choose_heads(candidates: Candidates, worths: Floats, prices: Floats, most: int) -> Flags:
    """Flag at most so many heads, whose earnings less their prices are as large as can be found.

    The best head is added until none pays. Then each in turn is taken out and the gap is filled,
    for as long as that gains anything.
    """
    cluster_count = candidates.by_cluster.starts.size - 1
    gains = count_covered(candidates, np.full(cluster_count, FREE))
    viable, viable_count = np.empty(gains.size, np.int64), 0
    for place in range(gains.size):
        gains[place] = gains[place] * worths[place] - prices[place]
        if gains[place] > 0:
            viable[viable_count] = place
            viable_count += 1
    viable = viable[:viable_count]
    search = _Search(np.zeros(gains.size, np.bool_), np.zeros(cluster_count, np.float64), gains)
    _fill(search, candidates, worths, viable, most)
    has_improved = True
    while has_improved:
        has_improved = False
        for place, head in enumerate(viable):
            if not search.is_chosen[head]:
                continue
            trial = _Search(search.is_chosen.copy(), search.earnings.copy(), search.gains.copy())
            trial.is_chosen[head] = False
            _update(trial, candidates, worths, head)
            loss = trial.gains[head]
            # It is left out of the filling by moving it to the end, and then put back.
            viable[place], viable[-1] = viable[-1], head
            gain = _fill(trial, candidates, worths, viable[:-1], most)
            viable[-1], viable[place] = viable[place], head
            if gain - loss > _LEAST_GAIN:
                search, has_improved = trial, True
    return search.is_chosen


@compiled
def _fill(
    search: _Search, candidates: Candidates, worths: Floats, viable: Longs, most: int
) -> float:
    """Add the best of the viable heads until none pays or there are `most`, and return the gain."""
    total, count = 0.0, 0
    for head in viable:
        count += search.is_chosen[head]
    for _ in range(most - count):
        best, gain = FREE, _LEAST_GAIN
        for head in viable:
            if search.gains[head] > gain:
                best, gain = head, search.gains[head]
        if best == FREE:
            break
        search.is_chosen[best] = True
        _update(search, candidates, worths, best)
        total += gain
    return total


@inlined
def _update(search: _Search, candidates: Candidates, worths: Floats, head: int | np.int64) -> None:
    """Bring the earnings and gains up to date, after a head has come or gone."""
    starts, rows, values = candidates.by_cluster
    for place in range(
        candidates.by_candidate.starts[head], candidates.by_candidate.starts[head + 1]
    ):
        cluster, now = candidates.by_candidate.rows[place], 0.0
        for at in range(starts[cluster], starts[cluster + 1]):
            if search.is_chosen[rows[at]]:
                now = max(now, worths[rows[at]] * values[at])
        before, search.earnings[cluster] = search.earnings[cluster], now
        if now != before:
            for at in range(starts[cluster], starts[cluster + 1]):
                offer = worths[rows[at]] * values[at]
                search.gains[rows[at]] += max(offer - now, 0.0) - max(offer - before, 0.0)


@compiled
def assign_clusters(candidates: Candidates, worths: Floats, is_chosen: Flags) -> Longs:
    """Give each cluster to the chosen head that earns most there, or leave it FREE.

    Of equals, it goes to the head that has the larger share of what is below it to itself. One
    whole topic and one remainder say more than two topics that each lack a part.
    """
    starts, rows, values = candidates.by_cluster
    owners, shares = np.full(starts.size - 1, FREE), np.zeros(is_chosen.size, np.float64)
    for cluster in range(owners.size):
        rivals, last = 0, 0
        for at in range(starts[cluster], starts[cluster + 1]):
            if is_chosen[rows[at]]:
                rivals, last = rivals + 1, at
        if rivals == 1:
            shares[rows[last]] += values[last] / candidates.below[rows[last]]
    for cluster in range(owners.size):
        best_offer, best_share = 0.0, 0.0
        for at in range(starts[cluster], starts[cluster + 1]):
            offer, share = worths[rows[at]] * values[at], shares[rows[at]]
            if is_chosen[rows[at]] and (
                offer > best_offer or (offer == best_offer and share > best_share)
            ):
                owners[cluster], best_offer, best_share = rows[at], offer, share
    return owners


@compiled
def assign_by_rank(candidates: Candidates, ranks: Floats, owners: Longs) -> None:
    """Give each FREE cluster to its candidate of the highest rank, if one has a rank above 0."""
    starts, rows, _ = candidates.by_cluster
    for cluster in range(owners.size):
        if owners[cluster] == FREE:
            best = 0.0
            for at in range(starts[cluster], starts[cluster + 1]):
                if ranks[rows[at]] > best:
                    owners[cluster], best = rows[at], ranks[rows[at]]


@compiled
def add_remainders(
    candidates: Candidates, owners: Longs, least: float, largest: float, most: int
) -> None:
    """Give FREE clusters to at most so many more heads, whose other members may be elsewhere.

    The free members of such a head, times its F, are at least `least`, and they are no more than
    `largest`. Those of the highest F go first, so that broad heads take only what is left,
    but the last places go to the largest.
    """
    starts, rows, values = candidates.by_cluster
    counts = count_covered(candidates, owners)
    for room in range(most, 0, -1):
        best, best_rank = FREE, 0.0
        for head in range(counts.size):
            f_score = 2 * counts[head] / (counts[head] + candidates.below[head])
            value = counts[head] * f_score
            rank = value if room <= _LAST_PLACES else value * f_score**_FULLNESS_POWER
            if value >= least and counts[head] <= largest and rank > best_rank:
                best, best_rank = head, rank
        if best == FREE:
            return
        for place in range(
            candidates.by_candidate.starts[best], candidates.by_candidate.starts[best + 1]
        ):
            cluster = candidates.by_candidate.rows[place]
            if owners[cluster] == FREE:
                owners[cluster] = best
                for at in range(starts[cluster], starts[cluster + 1]):
                    counts[rows[at]] -= values[at]
