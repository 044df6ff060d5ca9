"""The nearest broader class in the target, for a source that has no equivalent there."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import expit, softmax

from flowcluster.arrays import Floats, Longs
from ontopart._util.columns import rows_with, slices
from ontopart.matching.names import nearest
from ontopart.matching.names.table import NameTable
from ontopart.matching.scoring import Pair
from ontopart.matching.sides import CLASS, Side, ends_of, pair_codes
from ontopart.matching.verdicts import Verdicts


class _Signs(NamedTuple):
    """What speaks for a target as a source's parent, each from 0 to 1."""

    siblings: Any
    """The share of the source's mapped siblings that map to its children."""
    similar_children: Any
    """The votes of the targets whose names are nearest to the source's, each for its parents."""
    has_children: Any
    name_inside: Any
    """The share of the source's name that one of its names makes up."""
    similar_name: Any
    ancestor: Any
    """Whether the source's nearest mapped ancestor or whole maps to it. Further ones count less."""


# A logistic model of whether the target is the parent, fitted on hidden leaves of Anatomy.
_WEIGHTS, _BIAS = _Signs(6.0, 3.5, 2.8, 2.0, 1.6, 1.0), -7.1
# The evidence names a sign that adds this much.
_WORTH_NAMING = 0.5
_VOTERS, _TEMPERATURE = 10, 0.1
# Only the best few targets of each sign are tried, so that a hub costs no more than any parent.
_MOST_TARGETS = 10
_MOST_LEVELS = 12
_SOURCES_AT_ONCE = 5000


def find_broader(
    sides: tuple[Side, Side],
    table: NameTable,
    mappings: list[Pair],
    verdicts: Verdicts,
    threads: int | None,
) -> list[Pair]:
    """Return a broader target for each unmapped source class that has a likely one."""
    source, target = sides
    ends = ends_of(pair.ends for pair in mappings)
    is_open = (source.kinds == CLASS) & ~source.is_built_in
    is_open &= np.diff(table.starts)[: len(source)] > 0
    is_open[ends[0]] = False
    is_open[ends_of(verdicts.given("broad"))[0]] = False
    mapped = sparse.csr_array((np.ones(ends[0].size), ends), (len(source), len(target)))
    finder, found = _Finder(sides, table, mapped, threads), list[Pair]()
    ruled_out = pair_codes(*ends_of(verdicts.given("narrow", "not broad")))
    unmapped = np.flatnonzero(is_open)
    for part in slices(unmapped.size, _SOURCES_AT_ONCE):
        sources, targets, signs = finder.weigh(unmapped[part])
        terms = _Signs._make(weight * sign for weight, sign in zip(_WEIGHTS, signs, strict=True))
        scores = np.sum(terms, axis=0) + _BIAS
        is_fit = (scores >= 0) & (target.kinds[targets] == CLASS) & ~target.is_built_in[targets]
        is_fit &= ~np.isin(pair_codes(sources, targets), ruled_out)
        order = np.flatnonzero(is_fit)[np.argsort(-scores[is_fit], kind="stable")]
        for best in order[np.unique(sources[order], return_index=True)[1]].tolist():
            evidence = tuple(
                name.replace("_", " ")
                for name, term in terms._asdict().items()
                if term[best] >= _WORTH_NAMING and name != "has_children"
            )
            confidence = round(float(expit(scores[best])), 3)
            found.append(
                Pair(int(sources[best]), int(targets[best]), confidence, evidence, "broad")
            )
    return found


class _Finder:
    """The tables that the signs are read from."""

    def __init__(
        self, sides: tuple[Side, Side], table: NameTable, mapped: Any, threads: int | None
    ) -> None:
        self._source, self._target = source, target = sides
        self._table, self._threads = table, threads
        self._mapped_children = source.parents.T @ np.sign(np.diff(mapped.indptr))
        self._by_parent = _best(source.parents.T @ (mapped @ target.parents).sign())
        self._ancestors = _mapped_ancestors(source.above, mapped)
        self._has_children = target.parents.sum(axis=0) > 0
        counts, words = table.vocabulary
        self._words, self._word_rarity = counts, nearest.rarity(counts)
        grams = counts @ nearest.incidence(map(nearest.trigrams, words))[0]
        grams = nearest.weigh_columns(grams, nearest.rarity(grams))
        self._grams = nearest.order_by_rarity(nearest.normalise_rows(grams))

    def weigh(self, sources: Longs) -> tuple[Longs, Longs, _Signs]:
        """Return the pairs of those sources with the targets worth trying, and their signs."""
        parents = self._source.parents[sources]
        siblings = sparse.diags_array(1 / (parents @ self._mapped_children + 1)) @ (
            parents @ self._by_parent
        )
        votes, ancestors = self._votes(sources), self._ancestors[sources]
        rows, targets = (ends.astype(np.int64) for ends in (siblings + votes + ancestors).nonzero())

        def read(table: Any) -> Floats:
            return np.asarray(table[rows, targets].clip(max=1)) if rows.size else np.empty(0)

        inside, cosines = self._compare_names(sources[rows], targets)
        signs = _Signs(
            siblings=read(siblings),
            similar_children=read(votes),
            has_children=self._has_children[targets],
            name_inside=inside,
            similar_name=cosines,
            ancestor=read(ancestors),
        )
        return sources[rows], targets, signs

    def _votes(self, sources: Longs) -> Any:
        """Let the targets with the nearest names vote for their parents."""
        table = self._table
        first = table.starts[table.sources]
        asked = self._grams[table.starts[sources]]
        names, cosines = nearest.nearest(asked, self._grams[first:], _VOTERS, self._threads)
        rows, places = np.nonzero(cosines)
        voters = table.owners[names[rows, places] + first] - table.sources
        weights = softmax(cosines / _TEMPERATURE, axis=1)[rows, places]
        votes = sparse.csr_array((weights, (rows, voters)), (sources.size, len(self._target)))
        return votes @ self._target.parents

    def _compare_names(self, sources: Longs, targets: Longs) -> tuple[Floats, Floats]:
        """Return how much of each source's label a name of the target is, and their best cosine."""
        table, entities = self._table, targets + self._table.sources
        theirs = rows_with(table.owners, entities)
        pairs = np.repeat(np.arange(sources.size), np.diff(table.starts)[entities])
        ours = table.starts[sources[pairs]]
        shared = self._words[ours].multiply(self._words[theirs])
        is_inside = shared.sum(axis=1) == self._words[theirs].sum(axis=1)
        shares = is_inside * (shared @ self._word_rarity) / (self._words[ours] @ self._word_rarity)
        inside, cosines = np.zeros((2, sources.size))
        np.maximum.at(inside, pairs, shares)
        np.maximum.at(cosines, pairs, self._grams[ours].multiply(self._grams[theirs]).sum(axis=1))
        return inside, cosines


def _mapped_ancestors(above: Any, mapped: Any) -> Any:
    """Return 1 for the target of each source's nearest mapped ancestor, halved at each further."""
    passes_on = sparse.diags_array(np.where(np.diff(mapped.indptr) > 0, 0.5, 1.0))
    found = sparse.csr_array(mapped.shape)
    for _ in range(_MOST_LEVELS):
        found = _best((above @ (mapped + passes_on @ found)).minimum(1))
    return found


def _best(table: Any) -> Any:
    return nearest.keep_heaviest(table.tocsr().astype(np.float32), _MOST_TARGETS)
