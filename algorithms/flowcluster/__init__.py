"""Markov clustering of sparse matrices: MCL, R-MCL and BR-MCL."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from flowcluster.errors import GraphError, NotSettledWarning, OptionError
from flowcluster.options import Options

if TYPE_CHECKING:
    from flowcluster.clustering import Clustering
    from flowcluster.markov import br_mcl, cluster, mcl, r_mcl
    from flowcluster.scores import cut, modularity

__all__ = [
    "Clustering",
    "GraphError",
    "NotSettledWarning",
    "OptionError",
    "Options",
    "br_mcl",
    "cluster",
    "cut",
    "mcl",
    "modularity",
    "r_mcl",
]


def __getattr__(name: str) -> Any:
    # NumPy and Numba take most of a second to load, which a command's --help cannot afford.
    if name in __all__:
        for module in ("clustering", "scores", "markov"):
            if found := getattr(import_module(f"{__name__}.{module}"), name, None):
                return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
