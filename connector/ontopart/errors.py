"""What ontopart raises and warns. Each message is one line: what is wrong, and what to do."""

import warnings


class OntopartError(Exception):
    """The base of every failure but a bad option, which is an OptionError."""


class SourceError(OntopartError):
    """A file, URL or graph cannot be read."""

    @classmethod
    def at(cls, source: str, line: int | None, problem: str) -> "SourceError":
        """Return an error that names the source, and the line if one is known."""
        place = source if line is None else f"{source}, line {line}"
        return cls(f"{place}: {problem}{'' if problem.endswith(('.', '?')) else '.'}")


class NotAPartitionError(SourceError):
    """A file is no saved partition, though it may be an ontology."""


class OutputError(OntopartError):
    """A result cannot be written."""


class DatabaseError(OntopartError):
    """Neo4j cannot be reached, refused a request, or lacks what was asked for."""


class ServerError(OntopartError):
    """The managed server cannot be fetched, started or stopped."""


class SparkError(OntopartError):
    """Spark is not installed, cannot start, or failed."""


class OntopartWarning(UserWarning):
    """The job goes on, but its result may not be what was meant."""


def warn(message: str) -> None:
    """Raise an OntopartWarning, which lets the job go on."""
    warnings.warn(message, OntopartWarning, stacklevel=2)


def describe_bad_weight(source: str, target: str, weight: object) -> str:
    """Return the message for an edge whose weight cannot be used."""
    return (
        f"the edge from {source} to {target} has weight {weight!r}. "
        "Weights must be finite numbers, and not negative"
    )
