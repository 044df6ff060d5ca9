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

    def reading(self) -> AbstractContextManager[Transaction]: ...

    def writing(self, name: str | None) -> AbstractContextManager[tuple[Transaction, Record]]:
        """A transaction that holds the store's lock, and the store's record."""

    def capacity(self) -> Capacity:
        """Of a transaction that writes."""

    def login(self) -> "Login":
        """For Spark's executors."""


class Stored(NamedTuple):
    """What the shell calls db:NAME. Any other source is a file, a URL or an rdflib.Graph."""

    connection: Connection
    name: str | None
    """None for the user's own graph."""
