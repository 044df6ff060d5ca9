"""Where a job's ontology is: in a file, or in the database."""

from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, NamedTuple, Protocol

from ontopart.database.client.capacity import Capacity
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout.records import Record

if TYPE_CHECKING:
    from ontopart.database.client.bolt import Login


class Connection(Protocol):
    """A database over Bolt or, for a procedure, its caller's transaction."""

    def reading(self) -> AbstractContextManager[Transaction]:
        """Open a transaction that only reads."""

    def writing(self, name: str | None) -> AbstractContextManager[tuple[Transaction, Record]]:
        """Open a transaction that holds the store's lock, with the store's record."""

    def capacity(self) -> Capacity:
        """Return what one transaction that writes has room for."""

    def login(self) -> "Login":
        """Return what Spark's executors need to connect."""


class Stored(NamedTuple):
    """What the shell calls db:NAME. Any other source is a file, a URL or an rdflib.Graph."""

    connection: Connection
    name: str | None
    """The ontology's name, or None for the user's own graph."""
