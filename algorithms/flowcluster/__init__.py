"""Markov clustering of sparse matrices: MCL, R-MCL and BR-MCL.

The names in `__all__` are the public interface. The modules below this one are not.
"""

from typing import TYPE_CHECKING

from flowcluster.errors import GraphError, NotSettledWarning, OptionError
from flowcluster.lazy import lazy_attributes
from flowcluster.options import Options

if TYPE_CHECKING:
    from flowcluster.clustering import Clustering
    from flowcluster.markov import br_mcl, cluster, mcl, r_mcl
    from flowcluster.memory import estimate_memory
    from flowcluster.scores import cut, modularity
else:
    __getattr__, __dir__ = lazy_attributes(
        __name__,
        {
            "clustering": ["Clustering"],
            "markov": ["br_mcl", "cluster", "mcl", "r_mcl"],
            "memory": ["estimate_memory"],
            "scores": ["cut", "modularity"],
        },
    )

__all__ = [
    "Clustering",
    "GraphError",
    "NotSettledWarning",
    "OptionError",
    "Options",
    "br_mcl",
    "cluster",
    "cut",
    "estimate_memory",
    "mcl",
    "modularity",
    "r_mcl",
]
