"""The options of the clustering methods."""

from dataclasses import dataclass
from typing import Literal, TypedDict

from flowcluster.declare import OptionSet, option
from flowcluster.errors import OptionError

Method = Literal[
    "br-mcl", "r-mcl", "mcl", "branching", "bmcl", "sr-mcl", "mixed-bmcl", "borderflow"
]
FLOW_METHODS = ("br-mcl", "r-mcl", "mcl")
Direction = Literal["undirected", "natural", "reverse"]


@dataclass(frozen=True, kw_only=True)
class Options(OptionSet):
    """How to cluster. Every method takes these as keyword arguments.

    Raises:
        OptionError: A value is not allowed.

    Examples:
        >>> flowcluster.Options(inflation=2.5).balance
        0.5
    """

    method: Method = option("br-mcl", "The clustering method.")
    inflation: float = option(2.0, "Higher values give smaller clusters.", above=1)
    balance: float = option(
        0.5, "How hard br-mcl pushes nodes away from large clusters.", at_least=0, below=20
    )
    expansion: int = option(
        2, "The matrix power. Higher values give larger clusters.", at_least=2, advanced=True
    )
    threshold: float = option(
        1e-3, "Flow below this is pruned.", at_least=0, below=1, advanced=True
    )
    keep: int = option(
        64, "The most entries that a column keeps; 0 for no cap.", at_least=0, advanced=True
    )
    loop_weight: float | None = option(
        None,
        "The weight of each node's self-loop. Default: that of its heaviest edge.",
        above=0,
        advanced=True,
    )
    direction: Direction = option(
        "undirected",
        "Whether flow runs both ways, along edges (child to parent) or against them.",
        advanced=True,
    )
    max_size: int | None = option(None, "Make modules of at most this many nodes.", at_least=1)
    clusters: int | None = option(None, "Make about this many modules.", at_least=1)
    theta_p: int = option(
        1, "Branching: the fewest hubs behind a latent edge.", at_least=1, advanced=True
    )
    theta_q: int = option(
        3, "Branching: the most latent edges that a node picks.", at_least=1, advanced=True
    )
    heuristic: bool = option(
        False, "BorderFlow: pick candidates by the quicker rule.", advanced=True
    )
    cache_size: int = option(
        10_000, "BorderFlow: the sets that its cache holds.", at_least=0, advanced=True
    )
    tolerance: float = option(
        0.001,
        "The share of nodes that may still move when a run ends.",
        at_least=0,
        below=1,
        advanced=True,
    )
    max_iterations: int = option(
        200, "Stop here even if nodes still change cluster.", at_least=1, advanced=True
    )
    threads: int | None = option(None, "Default: all cores. Never changes the result.", at_least=1)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.max_size and self.clusters:
            raise OptionError("clusters", "stands in place of a largest size, so give only one")

    @property
    def wants_modules(self) -> bool:
        """Whether a size or a number of modules was asked for."""
        return bool(self.max_size or self.clusters)

    def require_flow_method(self) -> None:
        """Raise an OptionError unless the method is one that Spark can run."""
        if self.method not in FLOW_METHODS:
            raise OptionError(
                "method", f"{self.method} stays local. Spark runs {', '.join(FLOW_METHODS)}"
            )


class ParameterKeywords(TypedDict, total=False):
    """The fields of Options but `method`, for editors and type checkers."""

    inflation: float
    balance: float
    expansion: int
    threshold: float
    keep: int
    loop_weight: float | None
    direction: Direction
    max_size: int | None
    clusters: int | None
    theta_p: int
    theta_q: int
    heuristic: bool
    cache_size: int
    tolerance: float
    max_iterations: int
    threads: int | None


class Keywords(ParameterKeywords, total=False):
    """All the fields of Options, for editors and type checkers."""

    method: Method
