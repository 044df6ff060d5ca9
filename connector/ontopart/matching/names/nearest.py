"""Texts that share rare features, found through an inverted index and never pair by pair."""

from array import array
from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Floats, Longs
from flowcluster.runtime.jit import compiled, inlined
from flowcluster.runtime.workers import Workers

# The entries of the index that one query reads, rarest features first.
_BUDGET = 1500
# For each text that is wanted, so many are scored in full after the index's partial sums.
_SHORTLIST_FACTOR = 4
_LEAST_LENGTH = 1e-12


class Ranking(NamedTuple):
    """A row of the best few items for each query, best first and padded with -1."""

    items: Longs
    scores: Floats

    @classmethod
    def empty(cls, queries: int, most: int) -> "Ranking":
        """Make room for so many items for each query."""
        return cls(np.full((queries, most), -1), np.zeros((queries, most)))


class _Texts(NamedTuple):
    by_feature: Columns
    by_text: Columns


def incidence(rows: Iterable[Iterable[str]]) -> tuple[Any, list[str]]:
    """Return a SciPy array that counts each row's items, and the item of each column."""
    known = defaultdict[str, int](count().__next__)
    starts, columns = array("i", [0]), array("i")
    for row in rows:
        columns.extend(map(known.__getitem__, row))
        starts.append(len(columns))
    parts = np.ones(len(columns), np.float32), np.array(columns), np.array(starts)
    table = sparse.csr_array(parts, (len(starts) - 1, len(known)))
    table.sum_duplicates()
    return table, list(known)


def trigrams(word: str) -> list[str]:
    """Return each run of three letters in a word, counting a space at either end."""
    padded = f" {word} "
    return [padded[at : at + 3] for at in range(len(word))]


def rarity(table: Any) -> Floats:
    """Return how rare each column is, as in TF-IDF."""
    uses = np.bincount(table.indices, minlength=table.shape[1])
    return np.asarray(np.log1p(table.shape[0] / np.maximum(uses, 1)))


def weigh_columns(table: Any, weights: Floats) -> Any:
    """Return a table with each column multiplied by its weight."""
    values = table.data * weights.astype(np.float32)[table.indices]
    return sparse.csr_array((values, table.indices, table.indptr), table.shape)


def normalise_rows(table: Any) -> Any:
    """Scale each row of a table to length 1, in place, and return the table."""
    _normalise(pack_rows(table))
    return table


@compiled
def _normalise(table: Columns) -> None:
    for row in range(table.starts.size - 1):
        values = table.values[table.starts[row] : table.starts[row + 1]]
        values /= max(np.sqrt(np.sum(values * values)), _LEAST_LENGTH)


def keep_heaviest(table: Any, most: int) -> Any:
    """Return a table with only the largest few entries of each row."""
    _keep_heaviest(pack_rows(table), most)
    table.eliminate_zeros()
    return table.copy()


@compiled
def _keep_heaviest(table: Columns, most: int) -> None:
    for row in range(table.starts.size - 1):
        values = table.values[table.starts[row] : table.starts[row + 1]]
        if values.size > most:
            values[values < np.sort(values)[-most]] = 0


def pack_rows(table: Any) -> Columns:
    """Return the rows of a CSR array as a kernel takes them, without copying its entries."""
    columns = table.indices.astype(np.int32, copy=False)
    return Columns(table.indptr.astype(np.int64), columns, table.data)


def nearest(queries: Any, texts: Any, most: int, threads: int | None) -> Ranking:
    """Find the texts that have the highest cosine with each query."""
    indexed, asked = _Texts(pack_rows(texts.T.tocsr()), pack_rows(texts)), pack_rows(queries)
    ranking = Ranking.empty(queries.shape[0], most)
    if queries.nnz:
        with Workers(asked.starts, threads) as workers:
            workers.map(lambda _, first, last: _search(first, last, asked, indexed, ranking))
    return ranking


@compiled
def _search(first: int, last: int, asked: Columns, indexed: _Texts, ranking: Ranking) -> None:
    index, whole = indexed
    found, best = ranking
    sums, met = np.zeros(whole.starts.size), np.empty(whole.starts.size, np.int64)
    query, short = np.zeros(index.starts.size), _SHORTLIST_FACTOR * found.shape[1]
    texts, partial = np.empty(short, np.int64), np.empty(short)
    for row in range(first, last):
        start, end, count, left = asked.starts[row], asked.starts[row + 1], 0, _BUDGET
        for at in range(start, end):
            query[asked.rows[at]] = asked.values[at]
        # Features are numbered from the rarest.
        for at in range(start, end):
            begin, stop = index.starts[asked.rows[at]], index.starts[asked.rows[at] + 1]
            if stop - begin > left and count:
                break
            for entry in range(begin, min(stop, begin + left)):
                text = index.rows[entry]
                met[count] = text
                count += sums[text] == 0
                sums[text] += asked.values[at] * index.values[entry]
            left = max(left - (stop - begin), 0)
        partial[:] = 0
        for place in range(count):
            offer(texts, partial, met[place], sums[met[place]])
            sums[met[place]] = 0
        for place in range(min(count, short)):
            offer(found[row], best[row], texts[place], dot(query, whole, texts[place]))
        for at in range(start, end):
            query[asked.rows[at]] = 0


@inlined
def dot(dense: Floats, table: Columns, row: int) -> float:
    """Return the dot product of a dense vector and one row of a table."""
    total = 0.0
    for at in range(table.starts[row], table.starts[row + 1]):
        total += dense[table.rows[at]] * table.values[at]
    return total


@inlined
def offer(items: Longs, scores: Floats, item: int, score: float) -> None:
    """Put an item among the best few, in order, if it is one. Of equals, the first stays."""
    place = scores.size - 1
    if score <= scores[place]:
        return
    while place and score > scores[place - 1]:
        items[place], scores[place] = items[place - 1], scores[place - 1]
        place -= 1
    items[place], scores[place] = item, score


def order_by_rarity(table: Any) -> Any:
    """Renumber a table's columns from the rarest, in place, as `nearest` needs them."""
    numbers = np.argsort(np.argsort(-rarity(table), kind="stable")).astype(table.indices.dtype)
    table.indices, table.has_sorted_indices = numbers[table.indices], False
    table.sort_indices()
    return table
