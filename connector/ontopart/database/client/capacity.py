"""Whether the server can take a job: its IRIs, and the transaction that cannot be split."""

import math
import re
from functools import cached_property

import pyarrow.compute as pc

from ontopart._util.columns import Strings
from ontopart.database.client.transaction import Transaction
from ontopart.errors import DatabaseError

# Bytes that Neo4j counts against its limits, as measured on 5.26.
_PER_LABELLED_NODE = 820
_PER_CHANGE = 1500
# Most of it comes at the commit, which loads each node's other properties too.
_PER_ASSIGNED_NODE = 4500
# By default it lets all transactions together have this share of the heap.
_SHARE_OF_HEAP = 0.7
_LONGEST_KEY = 8164
_OF_THE_SERVER = "dbms.memory.transaction.total.max"
_LIMITS = (_OF_THE_SERVER, "db.memory.transaction.total.max", "db.memory.transaction.max")


class Capacity:
    """What is left of the memory that one transaction may have."""

    def __init__(self, database: Transaction | None) -> None:
        """`database` commits each query on its own. Without it, no limit is known."""
        self._database, self._used = database, 0

    def fits(self, *, labelled: int = 0, assigned: int = 0, changed: int = 0) -> bool:
        """Whether it can also label so many nodes, give so many a cluster, and change so much."""
        needed = self._needed(labelled, assigned, changed)
        return all(needed <= limit for limit in self._limits.values())

    def reserve(self, job: str, *, labelled: int = 0, changed: int = 0) -> None:
        """Raise unless that fits."""
        self._used = needed = self._needed(labelled, 0, changed)
        for name, limit in self._limits.items():
            if limit < needed:
                heap = f"{math.ceil(needed / _SHARE_OF_HEAP / 2**20)}m"
                remedy = f"a heap of {heap} (ONTOPART_HEAP, on the managed server), and restart it"
                raise DatabaseError(
                    f"this {job} needs about {needed >> 20:,} MiB in one transaction, and the "
                    f"server's {name} allows {limit >> 20:,} MiB, so nothing was written. "
                    + (
                        f"Give the server {remedy}."
                        if name == _OF_THE_SERVER
                        else "Raise that setting."
                    )
                )

    def _needed(self, labelled: int, assigned: int, changed: int) -> int:
        more = _PER_LABELLED_NODE * labelled + _PER_ASSIGNED_NODE * assigned + _PER_CHANGE * changed
        return self._used + more

    @cached_property
    def _limits(self) -> dict[str, int]:
        try:
            rows = self._database.run("store/limits", names=_LIMITS) if self._database else []
        except DatabaseError:
            return {}  # Only an administrator may see settings. The server still guards itself.
        return {row["name"]: limit for row in rows if (limit := _bytes(row["value"]))}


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
