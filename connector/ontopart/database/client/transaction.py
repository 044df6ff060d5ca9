"""All that the rest of this package needs of Neo4j: running a named query."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Protocol

BATCH_ROWS = 10_000


class Transaction(Protocol):
    """Something that runs queries: a transaction over Bolt, or that of a procedure's caller."""

    @property
    def has_plugin(self) -> bool:
        """Whether the server has the plugin of this very release."""

    def run(self, query: str, /, **parameters: Any) -> list[dict[str, Any]]:
        """Run a query of ontopart_cypher, by its name."""

    def run_text(self, text: str, /, **parameters: Any) -> list[dict[str, Any]]:
        """Run Cypher that is not one of those. A node comes back as its element id."""


def batches(rows: Any, size: int = BATCH_ROWS) -> Iterator[Any]:
    """Cut a list or an array into batches."""
    return (rows[start : start + size] for start in range(0, len(rows), size))


def run_batched(
    tx: Transaction,
    query: str,
    rows: Sequence[Any],
    advance: Callable[[int], object] | None = None,
    /,
    **parameters: Any,
) -> list[Any]:
    """Run a query on $rows, a batch at a time, and join the lists that it returns as `rows`."""
    found = []
    for batch in batches(rows):
        for record in tx.run(query, rows=batch, **parameters):
            found += record["rows"]
        if advance:
            advance(len(batch))
    return found


def escape_name(name: str) -> str:
    """Quote a label or property key, for the few places where Cypher takes no parameter."""
    if re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
        return name
    # Cypher reads \u0060 as a backtick even here, so a backslash needs escaping too.
    return "`" + name.replace("\\", "\\u005C").replace("`", "``") + "`"
