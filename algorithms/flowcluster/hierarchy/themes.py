"""A few themes for a list of nodes, by minimum description length.

To name a theme's head costs log(nodes in the hierarchy). To name a term then costs log(nodes under
its head), and log(terms / terms in its theme) to say which theme that is. So a theme is worth
having where more terms lie under one node than chance would put there.
"""

from collections import deque
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Floats, Longs, Sparse
from flowcluster.hierarchy.ancestry import NO_NODE, reached
from flowcluster.hierarchy.topics import MOST_ENTRIES

# More than this would no longer be a summary.
MOST_THEMES = 20


class Theme(NamedTuple):
    parent: int
    """Its place in the list, which goes level by level; -1 at the top."""
    head: int
    """The lowest node that covers it, or NO_NODE."""
    is_rest: bool
    """Whether another theme lies wholly under its head."""


class _Group(NamedTuple):
    head: int
    terms: Longs
    is_rest: bool


def themes_of(hierarchy: Sparse, terms: Longs) -> tuple[list[Theme], Longs]:
    """The themes, and the smallest that holds each of the distinct `terms`."""
    search = _Search(hierarchy, terms)
    themes: list[Theme] = []
    theme_of = np.empty(terms.size, np.int64)
    waiting = deque((-1, group) for group in search.groups(np.arange(terms.size), NO_NODE))
    while waiting:
        parent, (head, members, is_rest) = waiting.popleft()
        theme_of[members] = len(themes)
        is_left_over = parent >= 0 and themes[parent].head == head
        if members.size > MOST_ENTRIES and not is_left_over:
            groups = search.groups(members, head)
            waiting += ((len(themes), group) for group in groups if len(groups) > 1)
        themes.append(Theme(parent, head, is_rest))
    return themes, theme_of


class _Search:
    """Heads are numbered among the terms' ancestors. The last stands for none, and covers all."""

    def __init__(self, hierarchy: Sparse, terms: Longs) -> None:
        counts, ancestors = reached(Columns.from_rows_of(hierarchy), terms, True)
        nodes, heads = np.unique(ancestors, return_inverse=True)
        sizes, _ = reached(Columns.from_rows_of(hierarchy.T.tocsr()), nodes, False)
        ends = np.repeat(np.arange(terms.size), counts), heads
        self._covers = sparse.csr_array((np.ones(heads.size), ends), (terms.size, nodes.size + 1))
        size = hierarchy.shape[0]
        self._nodes, self._price = np.append(nodes, NO_NODE), float(np.log(size + 1))
        self._costs = np.log(np.append(sizes, size + 1))
        is_root = np.diff(hierarchy.indptr)[nodes] == 0
        self._says_nothing = np.append(
            (is_root & (sizes > MOST_ENTRIES)) | (2 * sizes > size), True
        )

    def groups(self, terms: Longs, above: int) -> list[_Group]:
        """Themes, largest first, for terms of which the head `above` is known already."""
        covers, price = self._covers[terms], self._price
        heads = self._improved(
            covers, np.full(terms.size, self._nodes.size - 1), price, MOST_THEMES
        )
        # A broad theme can stand in the way of two narrow ones, of which neither pays alone.
        rival = self._improved(covers, heads, price / 3, 2 * MOST_THEMES)
        rival = self._improved(covers, rival, price, 2 * MOST_THEMES + 1)
        if np.unique(rival).size <= MOST_THEMES:
            heads = min(heads, rival, key=self._length)
        # Terms that are spread as by chance still need names: broad ones, or else their own.
        is_vague = self._says_nothing | (self._nodes == above)
        for share in (1, -1):
            vague = np.flatnonzero(is_vague[heads])
            room = MOST_THEMES - np.unique(heads[~is_vague[heads]]).size
            if vague.size and (share > 0 or vague.size <= room):
                heads[vague] = self._improved(
                    covers[vague], heads[vague], share * price, room + (share < 0), 0
                )
        used, themes, sizes = np.unique(heads, return_inverse=True, return_counts=True)
        holds = (covers[:, used].T @ _one_hot(themes)).toarray() == sizes
        is_rest = (holds & (self._costs[used] < self._costs[used, None])).any(axis=1) & (sizes > 1)
        groups = [
            _Group(int(self._nodes[head]), terms[heads == head], bool(is_rest[theme]))
            for theme, head in enumerate(used)
        ]
        return sorted(groups, key=lambda group: (group.head == NO_NODE, -group.terms.size))

    def _length(self, heads: Longs) -> float:
        """Of the description, but for a constant."""
        _, sizes = np.unique(heads, return_counts=True)
        return float(self._costs[heads].sum() + self._price * sizes.size - _x_log_x(sizes).sum())

    def _improved(
        self, covers: Sparse, heads: Longs, price: float, most: int, choice_cost: int = 1
    ) -> Longs:
        """Make the move that shortens the description most, until there are `most` themes.

        A move gives a head what it covers of broader themes, and perhaps narrower ones whole.
        With a `choice_cost` of 0, it is free to say which theme a term is in.
        """
        heads, by_head = heads.copy(), covers.T.tocsr()
        while True:
            used, themes, sizes = np.unique(heads, return_inverse=True, return_counts=True)
            if used.size >= most:
                return heads
            shared = (by_head @ _one_hot(themes)).tocoo()
            head, theme, count = shared.row, shared.col, shared.data
            is_whole, is_own = count == sizes[theme], head == used[theme]
            narrowing = self._costs[used[theme]] - self._costs[head]
            savings = count * narrowing + price * is_whole
            savings += choice_cost * (_x_log_x(sizes[theme] - count) - _x_log_x(sizes[theme]))
            best = (1e-9, 0, theme[:0])
            for taken in (narrowing > 0) | is_own, (narrowing > 0) | is_whole:
                gains = np.bincount(head, savings * taken) - price
                gains += choice_cost * _x_log_x(moved := np.bincount(head, count * taken))
                gains[moved == 0] = 0
                if gains[choice := int(gains.argmax())] > best[0]:
                    best = (gains[choice], choice, theme[taken & (head == choice)])
            if not best[2].size:
                return heads
            under = by_head[[best[1]]].indices
            heads[under[np.isin(themes[under], best[2])]] = best[1]


def _one_hot(themes: Longs) -> Sparse:
    return sparse.csr_array((np.ones(themes.size), (np.arange(themes.size), themes)))


def _x_log_x(counts: Floats | Longs) -> Floats:
    return np.asarray(counts * np.log(np.maximum(counts, 1)))
