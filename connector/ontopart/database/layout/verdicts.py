"""A curator's verdicts. They name classes by IRI, and so outlast any import."""

from collections.abc import Mapping, Sequence

from ontopart.database.client.transaction import Transaction, run_batched


def read(tx: Transaction, names: Sequence[str]) -> dict[tuple[str, str], bool]:
    """Return whether each pair is accepted, from the first of two ontologies to the second."""
    rows = tx.run("verdicts/read", source=names[0], target=names[1])
    return {(row["source"], row["target"]): row["accepted"] for row in rows}


def write(
    tx: Transaction, names: Sequence[str], said: Mapping[tuple[str, str], bool | None]
) -> None:
    """Store verdicts in place of any on those pairs, either way round. None withdraws one."""
    if said:
        stale = [
            row["id"]
            for row in tx.run("verdicts/read", source=names[0], target=names[1])
            if (row["source"], row["target"]) in said
        ]
        run_batched(tx, "verdicts/delete", stale)
        rows = [(*pair, verdict) for pair, verdict in said.items() if verdict is not None]
        run_batched(tx, "verdicts/create", rows, source=names[0], target=names[1])
