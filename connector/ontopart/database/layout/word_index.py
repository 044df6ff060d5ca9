"""The full-text index by which classes are searched and named. Without it, that takes a scan."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ontopart.database.client.transaction import Transaction, escape_name
from ontopart.database.layout import records
from ontopart.database.layout.names import N10sNames
from ontopart.errors import DatabaseError, warn

_DROP = "DROP INDEX ontopart_words IF EXISTS"
_FEWEST_FOR_REBUILD = 10_000
_WAIT_SECONDS = 5


def is_online(tx: Transaction) -> bool:
    """Tell whether the index is there and has been built."""
    return any(index["state"] == "ONLINE" for index in tx.run("schema/words"))


@contextmanager
def ensured_after(database: Transaction, *, added: int = 0, removed: int = 0) -> Iterator[None]:
    """Make sure of the index after a job that adds or removes so many nodes.

    Neo4j builds the index several times as fast as it updates it, and in the background. So it is
    dropped for a job that changes more nodes than it leaves alone. `database` commits each query
    on its own.
    """
    if (changed := added + removed) >= _FEWEST_FOR_REBUILD:
        with suppress(DatabaseError):
            if changed + removed >= database.run("nodes/count")[0]["count"]:
                _change_schema(database, _DROP, 0)
    try:
        yield
    except Exception:
        with suppress(DatabaseError):
            _ensure(database)
        raise
    try:
        _ensure(database)
    except DatabaseError as error:
        warn(f"search is slow until an import can create its index, since {error}")


def _ensure(database: Transaction) -> None:
    names = N10sNames.from_store(records.read_store(database))
    keys = [names["label"], names["name"], "labels", "synonyms", "alternativeIds"]
    if found := database.run("schema/words"):
        if found[0]["properties"] == keys:
            return
        _change_schema(database, _DROP, _WAIT_SECONDS)  # It was for n10s's earlier names.
    create = (
        "CREATE FULLTEXT INDEX ontopart_words IF NOT EXISTS FOR (n:Resource) "
        f"ON EACH [{', '.join(f'n.{escape_name(key)}' for key in keys)}] "
        "OPTIONS {indexConfig: {`fulltext.analyzer`: 'simple', "
        "`fulltext.eventually_consistent`: false}}"
    )
    try:
        _change_schema(database, create, _WAIT_SECONDS)
    except DatabaseError:
        # Of two clients that create it at the same moment, one may be turned away.
        if not database.run("schema/words"):
            raise


def _change_schema(database: Transaction, statement: str, seconds: float) -> None:
    """Run a statement once the transactions that are open have ended, or raise after so long.

    The statement itself would wait, past any timeout, for each that has touched a :Resource.
    """
    name = database.run("schema/database")[0]["name"]

    def others() -> set[str]:
        found = database.run("schema/other_transactions", database=name, start="SHOW TRANSACTIONS")
        return set(found[0]["rows"])

    deadline, running = time.monotonic() + seconds, others()
    while running:
        if time.monotonic() > deadline:
            raise DatabaseError("another transaction stayed open.")
        time.sleep(0.1)
        running &= others()
    database.run_text(statement)
