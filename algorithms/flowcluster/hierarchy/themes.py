"""A few themes for a list of nodes, by minimum description length.

To name a theme's head costs log(nodes in the hierarchy). To name a term then costs log(nodes under
its head), and log(terms / terms in its theme) to say which theme that is. So a theme is worth
having where more terms lie under one node than chance would put there.
"""

from collections import deque
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Floats, Longs, Sparse
from flowcluster.hierarchy.ancestry import NO_NODE, count_below, find_ancestors
from flowcluster.hierarchy.topics import MOST_ENTRIES

# More than this would no longer be a summary.
MOST_THEMES = 20
# In a second search, heads are this many times cheaper at first, and twice as many are allowed.
_DISCOUNT = 3
# A move must save more than this, or rounding could make it look like a gain for ever.
_LEAST_GAIN = 1e-9


class Theme(NamedTuple):
    """One theme in a list that goes level by level."""

    parent: int
    """The place of its parent in the list; -1 at the top."""
    head: int
    """The lowest node that covers it, or NO_NODE."""
    is_rest: bool
    """Whether another theme lies wholly under its head."""


class _Group(NamedTuple):
    head: int
    terms: Longs
    is_rest: bool


class _Move(NamedTuple):
    """Giving a head the terms that it covers in some themes."""

    gain: float
    head: int
    themes: Longs


def themes_of(hierarchy: Sparse, terms: Longs) -> tuple[list[Theme], Longs]:
    """Return the themes, and the smallest one that holds each of the distinct `terms`."""
    search = _Search(hierarchy, terms)
    themes: list[Theme] = []
    theme_of = np.empty(terms.size, np.int64)
    top_level = search.find_groups(np.arange(terms.size), above=NO_NODE)
    waiting = deque((-1, group) for group in top_level)
    while waiting:
        parent, group = waiting.popleft()
        number = len(themes)
        theme_of[group.terms] = number
        is_left_over = parent >= 0 and themes[parent].head == group.head
        if group.terms.size > MOST_ENTRIES and not is_left_over:
            subgroups = search.find_groups(group.terms, above=group.head)
            if len(subgroups) > 1:
                waiting.extend((number, subgroup) for subgroup in subgroups)
        themes.append(Theme(parent, group.head, group.is_rest))
    return themes, theme_of


class _Search:
    """The search for heads, which are numbered among the terms' ancestors.

    One more head, the last, stands for none. Every term starts under it.
    """

    def __init__(self, hierarchy: Sparse, terms: Longs) -> None:
        size = hierarchy.shape[0]
        ancestors = find_ancestors(hierarchy, terms)
        # Of ancestors that cover the same terms, only the lowest is worth having as a head.
        nodes = ancestors.lowest
        counts_below = count_below(hierarchy, nodes)
        # A row for each term, with a 1 for each head that covers it.
        self._covers = ancestors.covers
        self._covers.resize(terms.size, nodes.size + 1)
        self._nodes = np.append(nodes, NO_NODE)
        self._head_price = float(np.log(size + 1))
        # By head, the cost of naming a term under it.
        self._term_costs = np.log(np.append(counts_below, size + 1))
        is_root = np.diff(hierarchy.indptr)[nodes] == 0
        is_too_broad = (is_root & (counts_below > MOST_ENTRIES)) | (2 * counts_below > size)
        self._says_nothing = np.append(is_too_broad, values=True)

    def find_groups(self, terms: Longs, *, above: int) -> list[_Group]:
        """Divide terms that are known to lie under the node `above`, the largest group first."""
        covers = self._covers[terms]
        heads = self._choose_heads(covers)
        self._name_vague_terms(covers, heads, above)
        used, themes, sizes = np.unique(heads, return_inverse=True, return_counts=True)
        # Both have a row for each head, and a column for each theme.
        covers_theme = (covers[:, used].T @ _one_hot(themes)).toarray() == sizes
        is_narrower = self._term_costs[used] < self._term_costs[used, None]
        is_rest = (covers_theme & is_narrower).any(axis=1) & (sizes > 1)
        groups = [
            _Group(int(self._nodes[head]), terms[heads == head], bool(is_rest[theme]))
            for theme, head in enumerate(used)
        ]
        return sorted(groups, key=lambda group: (group.head == NO_NODE, -group.terms.size))

    def _choose_heads(self, covers: Sparse) -> Longs:
        """Return each term's head, from the better of two greedy searches."""
        price = self._head_price
        no_heads = np.full(covers.shape[0], self._nodes.size - 1)
        heads = self._improve(covers, no_heads, price=price, most=MOST_THEMES)
        # A broad theme can stand in the way of two narrow ones, of which neither pays alone.
        rival = self._improve(covers, heads, price=price / _DISCOUNT, most=2 * MOST_THEMES)
        rival = self._improve(covers, rival, price=price, most=2 * MOST_THEMES + 1)
        if np.unique(rival).size > MOST_THEMES:
            return heads
        return min(heads, rival, key=self._description_length)

    def _name_vague_terms(self, covers: Sparse, heads: Longs, above: int) -> None:
        """Find heads for terms that are spread as by chance: broad ones, or else themselves."""
        is_vague = self._says_nothing | (self._nodes == above)

        def vague_terms_and_room() -> tuple[Longs, int]:
            named = np.unique(heads[~is_vague[heads]])
            return np.flatnonzero(is_vague[heads]), MOST_THEMES - named.size

        vague, room = vague_terms_and_room()
        if vague.size:
            heads[vague] = self._improve(
                covers[vague], heads[vague], price=self._head_price, most=room, choice_cost=0
            )
        vague, room = vague_terms_and_room()
        if 0 < vague.size <= room:
            # A negative price rewards each new head, so every term gets the narrowest there is.
            heads[vague] = self._improve(
                covers[vague], heads[vague], price=-self._head_price, most=room + 1, choice_cost=0
            )

    def _description_length(self, heads: Longs) -> float:
        """Return the cost of describing the terms by these heads, less a constant."""
        _, sizes = np.unique(heads, return_counts=True)
        naming = self._term_costs[heads].sum() + self._head_price * sizes.size
        return float(naming - _x_log_x(sizes).sum())

    def _improve(
        self, covers: Sparse, heads: Longs, *, price: float, most: int, choice_cost: int = 1
    ) -> Longs:
        """Make the move that shortens the description most, until there are `most` themes.

        A move gives a head what it covers of broader themes, and perhaps narrower ones whole.
        `price` is the cost of a head. With a `choice_cost` of 0, it is free to say which theme a
        term is in.
        """
        heads, by_head = heads.copy(), covers.T.tocsr()
        while True:
            used, themes, sizes = np.unique(heads, return_inverse=True, return_counts=True)
            if used.size >= most:
                return heads
            # An entry for each head and theme that share terms.
            shared = (by_head @ _one_hot(themes)).tocoo()
            head, theme, count = shared.row, shared.col, shared.data
            takes_whole_theme, is_current_head = count == sizes[theme], head == used[theme]
            narrowing = self._term_costs[used[theme]] - self._term_costs[head]
            savings = count * narrowing + price * takes_whole_theme
            savings += choice_cost * (_x_log_x(sizes[theme] - count) - _x_log_x(sizes[theme]))
            best = None
            for is_also_taken in (is_current_head, takes_whole_theme):
                is_taken = (narrowing > 0) | is_also_taken
                moved = np.bincount(head, count * is_taken)
                gains = np.bincount(head, savings * is_taken) - price
                gains += choice_cost * _x_log_x(moved)
                gains[moved == 0] = 0
                choice = int(gains.argmax())
                if gains[choice] > (best.gain if best else _LEAST_GAIN):
                    best = _Move(gains[choice], choice, theme[is_taken & (head == choice)])
            if best is None:
                return heads
            covered = by_head[[best.head]].indices
            heads[covered[np.isin(themes[covered], best.themes)]] = best.head


def _one_hot(themes: Longs) -> Sparse:
    """Build a matrix with a row for each term, and a 1 in the column of its theme."""
    return sparse.csr_array((np.ones(themes.size), (np.arange(themes.size), themes)))


def _x_log_x(counts: Floats | Longs) -> Floats:
    return np.asarray(counts * np.log(np.maximum(counts, 1)))
