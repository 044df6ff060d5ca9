"""What flowcluster raises and warns."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


class GraphError(ValueError):
    """The matrix is not the adjacency matrix of a graph."""

    @classmethod
    def bad_weight(cls, source: str, target: str, weight: float) -> "GraphError":
        """Build the error for an edge whose weight is negative or not finite."""
        return cls(
            f"the edge from {source} to {target} has weight {weight}. "
            "Weights must be finite and not negative."
        )


class OptionError(ValueError):
    """An option is unknown, or its value is not allowed."""

    def __init__(self, option: str, problem: str, suggestion: str | None = None) -> None:
        super().__init__(option, problem, suggestion)
        self.option = option
        self.problem = problem
        self.suggestion = suggestion

    def __str__(self) -> str:
        return self.worded(str)

    def worded(self, spell: Callable[[str], str]) -> str:
        """Return the message, with options' names as `spell` writes them for a front end."""
        hint = f" Did you mean {spell(self.suggestion)}?" if self.suggestion else ""
        return f"{spell(self.option)} {self.problem}.{hint}"


class NotSettledWarning(UserWarning):
    """The iterations ran out while nodes were still changing cluster."""


@contextmanager
def unwrap_interrupts() -> Iterator[None]:
    """Raise KeyboardInterrupt for a Ctrl-C that Numba has wrapped in a SystemError."""
    try:
        yield
    except SystemError as error:
        cause = error.__cause__
        while isinstance(cause, SystemError):
            cause = cause.__cause__
        if isinstance(cause, KeyboardInterrupt):
            raise cause from None
        raise
