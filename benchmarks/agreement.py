"""The adjusted Rand index of pruned against unpruned runs, and of our MCL against Debian's mcl."""

from sklearn.metrics import adjusted_rand_score

import flowcluster
from benchmarks.common import PROTEINS, header, row, share
from benchmarks.graphs import adjacency, debian_mcl, without_isolated
from flowcluster.options import ParameterKeywords

# The papers' cut-off, with no cap. At 0, the matrices fill with entries of 1e-300.
UNPRUNED: ParameterKeywords = {"threshold": 1e-6, "keep": 0}


def main(_: int) -> None:
    """Print the agreement on each small graph."""
    header("Graph", "BR-MCL against unpruned", "MCL against unpruned", "MCL against `mcl`")
    for name in ("human", "mouse", *PROTEINS):
        graph = without_isolated(adjacency(name))
        balanced, classic = flowcluster.br_mcl(graph).labels, flowcluster.mcl(graph).labels
        pairs = (
            (balanced, flowcluster.br_mcl(graph, **UNPRUNED).labels),
            (classic, flowcluster.mcl(graph, **UNPRUNED).labels),
            (classic, debian_mcl(graph)),
        )
        row(name, *(share(adjusted_rand_score(*pair)) for pair in pairs))
