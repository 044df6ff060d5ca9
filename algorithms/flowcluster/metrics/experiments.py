"""Running a method many times: on a disturbed graph, and over its parameters."""

import warnings
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from flowcluster.arrays import Sparse
from flowcluster.clustering import Clustering
from flowcluster.errors import NotSettledWarning
from flowcluster.methods import cluster
from flowcluster.metrics.evaluation import adjusted_rand, agreement, evaluate
from flowcluster.options import Options

# The shares of edges added and removed.
DISTURBANCES = ((0.05, 0), (0.2, 0), (0.8, 0), (0, 0.05), (0, 0.2), (0, 0.4), (0.2, 0.2))
INFLATIONS, BALANCES = (1.5, 2.0, 2.5, 3.0), (0.0, 0.25, 0.5, 1.0)

Groups: TypeAlias = Sequence[Collection[int]] | None
Row: TypeAlias = dict[str, Any]


def robustness(adjacency: Sparse, options: Options, groups: Groups, seed: int) -> Iterator[Row]:
    """How far the clusters of a disturbed graph agree with those of the whole one."""
    rng, whole = np.random.default_rng(seed), _quietly(adjacency, options).labels
    for added, removed in DISTURBANCES:
        found = _quietly(disturbed(adjacency, added, removed, rng), options)
        scores = {"clusters": found.sizes.size, "adjusted_rand": adjusted_rand(whole, found.labels)}
        yield {"added": float(added), "removed": float(removed), **scores, **_known(found, groups)}


def disturbed(adjacency: Sparse, added: float, removed: float, rng: np.random.Generator) -> Sparse:
    """New edges join nodes at random, with the weights of old ones. Those left keep their way."""
    pairs = sparse.triu(adjacency.maximum(adjacency.T), k=1)
    kept = rng.permutation(pairs.nnz)[round(removed * pairs.nnz) :]
    stays = sparse.csr_array((np.ones(kept.size), (pairs.row[kept], pairs.col[kept])), pairs.shape)
    count = round(added * pairs.nnz)
    ends = tuple(rng.integers(pairs.shape[0], size=(2, count)))
    new = sparse.csr_array((rng.choice(pairs.data, count), ends), pairs.shape)
    return adjacency.multiply(stays + stays.T).maximum(new)


def settings(options: Options) -> list[Options]:
    balances = BALANCES if options.method == "br-mcl" else (options.balance,)
    return [replace(options, inflation=r, balance=b) for r, b in product(INFLATIONS, balances)]


def sweep(adjacency: Sparse, options: Options, groups: Groups) -> Iterator[Row]:
    for setting in settings(options):
        found = _quietly(adjacency, setting)
        scores = evaluate(adjacency, found.labels)._asdict()
        shown = {
            key: scores[key] for key in ("clusters", "largest", "balanced", "modularity", "cut")
        }
        tried = {"inflation": setting.inflation, "balance": setting.balance}
        yield tried | shown | {"converged": found.converged} | _known(found, groups)


def recommended(rows: Sequence[Row]) -> Row:
    """Of the runs that settled, the most accurate or, with no known groups, the most modular.

    Modularity alone favours a few giants, so the largest cluster must be within twice the least.
    """
    rows = [row for row in rows if row["converged"]] or rows
    if "accuracy" in rows[0]:
        return max(rows, key=lambda row: row["accuracy"])
    limit = 2 * min(row["largest"] for row in rows)
    return max((row for row in rows if row["largest"] <= limit), key=lambda row: row["modularity"])


def _known(found: Clustering, groups: Groups) -> Row:
    if not groups:
        return {}
    measures = agreement(found.labels, groups)
    return {"accuracy": measures.accuracy, "separation": measures.separation}


def _quietly(adjacency: Sparse, options: Options) -> Clustering:
    with warnings.catch_warnings(action="ignore", category=NotSettledWarning):
        return cluster(adjacency, **options.as_dict())
