"""What flowcluster raises and warns."""


class GraphError(ValueError):
    """The matrix is not the adjacency matrix of a graph."""


class OptionError(ValueError):
    """An option is unknown, or its value is not allowed."""

    def __init__(self, option: str, problem: str, suggestion: str | None = None) -> None:
        super().__init__(option, problem, suggestion)
        # Kept apart so that the shell and Cypher can spell the names their own way.
        self.option = option
        self.problem = problem
        self.suggestion = suggestion

    def __str__(self) -> str:
        hint = f" Did you mean {self.suggestion}?" if self.suggestion else ""
        return f"{self.option} {self.problem}.{hint}"


class NotSettledWarning(UserWarning):
    """The iterations ran out while nodes were still changing cluster."""
