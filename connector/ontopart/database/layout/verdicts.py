"""A curator's verdicts. They name classes by IRI, and so outlast any import."""

from collections.abc import Mapping, Sequence

from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.model.verdicts import Verdict, predicate_of, turned, verdict_on


def read(tx: Transaction, names: Sequence[str]) -> dict[tuple[str, str], Verdict]:
    """Return the verdict on each pair, from the first of two ontologies to the second."""
    said = {}
    for row in tx.run("verdicts/read", source=names[0], target=names[1]):
        verdict = row["verdict"] or verdict_on("exact", is_accepted=row["accepted"])
        said[row["source"], row["target"]] = verdict if row["isForward"] else turned(verdict)
    return said


def write(
    tx: Transaction, names: Sequence[str], said: Mapping[tuple[str, str], Verdict | None]
) -> None:
    """Store verdicts in place of any on those pairs, either way round. None withdraws one."""
    if said:
        stale = [
            row["id"]
            for row in tx.run("verdicts/read", source=names[0], target=names[1])
            if (row["source"], row["target"]) in said
        ]
        run_batched(tx, "verdicts/delete", stale)
        rows = [
            (*pair, *_as_stored(verdict)) for pair, verdict in said.items() if verdict is not None
        ]
        run_batched(tx, "verdicts/create", rows, source=names[0], target=names[1])


def _as_stored(verdict: Verdict) -> tuple[bool, str | None]:
    """Return `accepted` and `verdict`. Earlier releases read only the first, as "the same"."""
    return verdict == "exact", None if predicate_of(verdict) == "exact" else verdict
