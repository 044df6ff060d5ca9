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
# The server itself needs about this much, or nearly all of a heap that is smaller.
_FOR_THE_SERVER, _NEARLY_ALL = 210 << 20, 0.85
_LONGEST_KEY = 8164
_OF_THE_SERVER = "dbms.memory.transaction.total.max"
_LIMITS = (_OF_THE_SERVER, "db.memory.transaction.total.max", "db.memory.transaction.max")


class Capacity:
    """What is left of the memory that one transaction may have."""

    def __init__(self, database: Transaction | None) -> None:
        """Take a `database` that commits each query on its own. Without one, no limit is known."""
        self._database, self._used = database, 0

    def fits(self, *, labelled: int = 0, assigned: int = 0, changed: int = 0) -> bool:
        """Tell whether it can also label, give clusters to and change so many nodes."""
        needed = self._needed(labelled, assigned, changed)
        return all(needed <= limit for limit in self._limits.values())

    def reserve(self, job: str, *, labelled: int = 0, changed: int = 0) -> None:
        """Count a job's needs as used, or raise if they do not fit."""
        self._used = needed = self._needed(labelled, 0, changed)
        for name, limit in self._limits.items():
            if limit < needed:
                raise DatabaseError(
                    f"this {job} needs about {needed >> 20:,} MiB in one transaction, and the "
                    f"server's {name} allows {limit >> 20:,} MiB, so nothing was written. "
                    + _remedy(name, needed)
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
        limits = {row["name"]: limit for row in rows if (limit := _bytes(row["value"]))}
        is_default = not any(
            row["isExplicitlySet"] for row in rows if row["name"] == _OF_THE_SERVER
        )
        if is_default and (limit := limits.get(_OF_THE_SERVER, 0)):
            # The default share leaves the server too little of a small heap.
            heap = limit / _SHARE_OF_HEAP
            limits[_OF_THE_SERVER] = min(
                limit, int(heap - min(_FOR_THE_SERVER, _NEARLY_ALL * heap))
            )
        return limits


def require_indexable(uris: Strings) -> None:
    """Raise if an IRI is too long for Neo4j's index."""
    too_long = uris.filter(pc.greater(pc.binary_length(uris), _LONGEST_KEY))
    if len(too_long):
        uri = too_long[0].as_py()
        raise DatabaseError(
            f"the IRI that begins {uri[:80]!r} has {len(uri.encode()):,} bytes, and Neo4j can "
            f"index {_LONGEST_KEY:,}, so nothing was written. Shorten it."
        )


def _remedy(setting: str, needed: int) -> str:
    if setting != _OF_THE_SERVER:
        return "Raise that setting."
    heap = f"{math.ceil((needed / _SHARE_OF_HEAP + _FOR_THE_SERVER) / 2**20)}m"
    return (
        f"Give the server a heap of {heap} (ONTOPART_HEAP, on the managed server), and restart it."
    )


def _bytes(size: str | None) -> int:
    """Read a size such as 8.20GiB. The result is 0 where there is no limit."""
    found = re.fullmatch(r"(?P<number>[\d.,]+) ?(?P<unit>[KMGT]?)i?B", size or "")
    if not found:
        return 0
    power = ("", "K", "M", "G", "T").index(found["unit"])
    return int(float(found["number"].replace(",", ".")) * 1024**power)
