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
from flowcluster.methods import run_method
from flowcluster.metrics.evaluation import adjusted_rand, agreement, evaluate
from flowcluster.options import Options

# The shares of edges added and removed.
DISTURBANCES = ((0.05, 0), (0.2, 0), (0.8, 0), (0, 0.05), (0, 0.2), (0, 0.4), (0.2, 0.2))
# The values that a sweep tries, in every combination.
INFLATIONS, BALANCES = (1.5, 2.0, 2.5, 3.0), (0.0, 0.25, 0.5, 1.0)

Groups: TypeAlias = Sequence[Collection[int]] | None
Row: TypeAlias = dict[str, Any]


def robustness(adjacency: Sparse, options: Options, groups: Groups, seed: int) -> Iterator[Row]:
    """Yield, for each disturbance, how far the clusters agree with the undisturbed graph's."""
    rng = np.random.default_rng(seed)
    undisturbed = _cluster_quietly(adjacency, options).labels
    for added, removed in DISTURBANCES:
        clustering = _cluster_quietly(disturb(adjacency, added, removed, rng), options)
        yield {
            "added": float(added),
            "removed": float(removed),
            "clusters": clustering.sizes.size,
            "adjusted_rand": adjusted_rand(undisturbed, clustering.labels),
            **_score_against(groups, clustering),
        }


def disturb(adjacency: Sparse, added: float, removed: float, rng: np.random.Generator) -> Sparse:
    """Add and remove those shares of the edges, at random.

    New edges take the weights of old ones, and the edges that stay keep their direction.
    """
    pairs = sparse.triu(adjacency.maximum(adjacency.T), k=1)
    kept = rng.permutation(pairs.nnz)[round(removed * pairs.nnz) :]
    stays = sparse.csr_array((np.ones(kept.size), (pairs.row[kept], pairs.col[kept])), pairs.shape)
    count = round(added * pairs.nnz)
    ends = tuple(rng.integers(pairs.shape[0], size=(2, count)))
    new = sparse.csr_array((rng.choice(pairs.data, count), ends), pairs.shape)
    return adjacency.multiply(stays + stays.T).maximum(new)


def settings(options: Options) -> list[Options]:
    """List the options that a sweep tries."""
    balances = BALANCES if options.method == "br-mcl" else (options.balance,)
    return [
        replace(options, inflation=inflation, balance=balance)
        for inflation, balance in product(INFLATIONS, balances)
    ]


def sweep(
    adjacency: Sparse, options: Options, groups: Groups, damped: Sparse = None
) -> Iterator[Row]:
    """Yield the scores of a run at each inflation and balance, on any `damped` weights."""
    for setting in settings(options):
        clustering = _cluster_quietly(adjacency, setting, damped)
        scores = evaluate(adjacency, clustering.labels)
        yield {
            "inflation": setting.inflation,
            "balance": setting.balance,
            "clusters": scores.clusters,
            "largest": scores.largest,
            "balanced": scores.balanced,
            "modularity": scores.modularity,
            "cut": scores.cut,
            "converged": clustering.converged,
            **_score_against(groups, clustering),
        }


def recommend(rows: Sequence[Row]) -> Row:
    """Pick the most accurate run that settled or, with no known groups, the most modular.

    Modularity alone favours a few giants, so the largest cluster must be within twice the least.
    """
    rows = [row for row in rows if row["converged"]] or rows
    if "accuracy" in rows[0]:
        return max(rows, key=lambda row: row["accuracy"])
    limit = 2 * min(row["largest"] for row in rows)
    return max((row for row in rows if row["largest"] <= limit), key=lambda row: row["modularity"])


def _score_against(groups: Groups, clustering: Clustering) -> Row:
    if not groups:
        return {}
    measures = agreement(clustering.labels, groups)
    return {"accuracy": measures.accuracy, "separation": measures.separation}


def _cluster_quietly(adjacency: Sparse, options: Options, damped: Sparse = None) -> Clustering:
    with warnings.catch_warnings(action="ignore", category=NotSettledWarning):
        return run_method(adjacency, options, damped=damped)
