"""Clustering of sparse matrices: MCL, R-MCL, BR-MCL, Branching MCL and BorderFlow.

The names in `__all__` are the public interface. The modules below this one are not.
"""

from typing import TYPE_CHECKING

from flowcluster.errors import GraphError, NotSettledWarning, OptionError
from flowcluster.options import Options
from flowcluster.runtime.lazy import lazy_attributes

if TYPE_CHECKING:
    from flowcluster.clustering import Branch, Clustering
    from flowcluster.memory import estimate_memory
    from flowcluster.methods import br_mcl, cluster, mcl, r_mcl
    from flowcluster.metrics.evaluation import Agreement, Scores, agreement, evaluate
    from flowcluster.metrics.scores import cut, modularity
else:
    __getattr__, __dir__ = lazy_attributes(
        __name__,
        {
            "clustering": ["Branch", "Clustering"],
            "metrics.evaluation": ["Agreement", "Scores", "agreement", "evaluate"],
            "methods": ["br_mcl", "cluster", "mcl", "r_mcl"],
            "memory": ["estimate_memory"],
            "metrics.scores": ["cut", "modularity"],
        },
    )

__all__ = [
    "Agreement",
    "Branch",
    "Clustering",
    "GraphError",
    "NotSettledWarning",
    "OptionError",
    "Options",
    "Scores",
    "agreement",
    "br_mcl",
    "cluster",
    "cut",
    "estimate_memory",
    "evaluate",
    "mcl",
    "modularity",
    "r_mcl",
]
