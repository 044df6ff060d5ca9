"""Whether the server can take an import: its IRIs, and the transaction that cannot be split."""

import math
import re

import pyarrow.compute as pc

from ontopart._util.columns import Strings
from ontopart.database.client.transaction import Transaction
from ontopart.errors import DatabaseError

# Bytes that Neo4j counts against its limits, as measured on 5.26.
_PER_LABELLED_NODE = 820
_PER_CHANGE = 1500
# By default it lets all transactions together have this share of the heap.
_SHARE_OF_HEAP = 0.7
_LONGEST_KEY = 8164
_OF_THE_SERVER = "dbms.memory.transaction.total.max"
_LIMITS = (_OF_THE_SERVER, "db.memory.transaction.total.max", "db.memory.transaction.max")


def require(database: Transaction, labelled: int, changed: int) -> None:
    """Raise if one transaction cannot label so many nodes and make so many other changes."""
    needed = _PER_LABELLED_NODE * labelled + _PER_CHANGE * changed
    try:
        rows = database.run("store/limits", names=_LIMITS)
    except DatabaseError:
        return  # Only an administrator may see settings. The server still guards itself.
    for name, limit in ((row["name"], _bytes(row["value"])) for row in rows):
        if 0 < limit < needed:
            heap = f"{math.ceil(needed / _SHARE_OF_HEAP / 2**20)}m"
            remedy = f"a heap of {heap} (ONTOPART_HEAP, on the managed server), and restart it"
            raise DatabaseError(
                f"this import needs about {needed >> 20:,} MiB in one transaction, and the "
                f"server's {name} allows {limit >> 20:,} MiB, so nothing was written. "
                + (
                    f"Give the server {remedy}."
                    if name == _OF_THE_SERVER
                    else "Raise that setting."
                )
            )


def require_indexable(uris: Strings) -> None:
    for uri in uris.filter(pc.greater(pc.binary_length(uris), _LONGEST_KEY))[:1].to_pylist():
        raise DatabaseError(
            f"the IRI that begins {uri[:80]!r} has {len(uri.encode()):,} bytes, and Neo4j can "
            f"index {_LONGEST_KEY:,}, so nothing was written. Shorten it."
        )


def _bytes(size: str | None) -> int:
    """From a size such as 8.20GiB. 0 stands for no limit."""
    found = re.fullmatch(r"([\d.,]+) ?([KMGT]?)i?B", size or "")
    return (
        int(float(found[1].replace(",", ".")) * 1024 ** " KMGT".index(found[2] or " "))
        if found
        else 0
    )
