"""A database that is reached over Bolt: the user's own, or the managed server's."""

import os
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from typing import Any, Self

import neo4j

from flowcluster import OptionError
from ontopart.database.client.bolt import Bolt, Login
from ontopart.database.client.capacity import Capacity
from ontopart.database.client.transaction import Transaction
from ontopart.database.ingest import importing
from ontopart.database.layout import records, schema, word_index
from ontopart.database.layout.records import Record
from ontopart.errors import DatabaseError
from ontopart.server.managed import USER, ManagedServer


class BoltConnection:
    """A connection that is made at once, or on first use if it is to the managed server."""

    def __init__(
        self, uri: str | neo4j.Driver | None = None, auth: Any = None, database: str | None = None
    ) -> None:
        """Take the arguments of `ontopart.connect`."""
        self._opened: Bolt | None = None
        self.managed: ManagedServer | None = None
        if isinstance(uri, neo4j.Driver):
            self._opened = Bolt(uri, database, "Neo4j")
        elif uri := uri or os.environ.get("NEO4J_URI"):
            if auth is None and (password := os.environ.get("NEO4J_PASSWORD")):
                auth = (os.environ.get("NEO4J_USERNAME") or USER, password)
            database = database or os.environ.get("NEO4J_DATABASE") or None
            self._opened = Bolt.open(Login(uri, auth, database))
        elif auth is not None or database is not None:
            raise OptionError("uri", "is needed with auth or database")
        else:
            self.managed = ManagedServer()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the driver, unless the caller gave it."""
        if self._opened and self._opened.login:
            self._opened.driver.close()

    @property
    def bolt(self) -> Bolt:
        """The open database, for which the managed server is started if it is the one."""
        if self.managed:
            # It may have ended since the last call, and come back on another port.
            address = self.managed.start()
            login = Login(address.uri, (USER, address.password), None)
            if not self._opened or self._opened.login != login:
                self.close()
                self._opened = Bolt.open(login)
                self._opened.advice = self.managed.advice
        assert self._opened
        return self._opened

    @property
    def browser(self) -> str | None:
        """The URL of Neo4j Browser, on the managed server."""
        return self.managed.start().browser if self.managed else None

    def login(self) -> Login:
        """Return what Spark's executors need to connect."""
        if self.bolt.login is None:
            raise OptionError("spark", "needs connect(uri, auth): executors cannot share a driver")
        # On a cluster, the bookmarks make an executor wait for what has just been written.
        return replace(self.bolt.login, bookmarks=self.bolt.bookmarks)

    def has_index_of_words(self) -> bool:
        """Tell whether the index of words is ready, and this user may see that."""
        with suppress(DatabaseError), self.reading() as tx:
            return word_index.is_online(tx)
        return False

    def index_overview(self) -> None:
        """Create the indexes on ontopart's own nodes."""
        schema.ensure(self.bolt, *schema.OF_THE_OVERVIEW)

    def capacity(self) -> Capacity:
        """Return what one transaction that writes has room for."""
        return Capacity(self.bolt)

    def reading(self) -> AbstractContextManager[Transaction]:
        """Open a transaction that only reads."""
        return self.bolt.transaction(writes=False)

    def writing(self, name: str | None) -> AbstractContextManager[tuple[Transaction, Record]]:
        """Open a transaction that holds the store's lock, to write to the named ontology."""
        if name is None:
            schema.ensure(self.bolt, schema.STORE_IS_SINGLE)
        else:
            # Looking first keeps a mistyped name from writing to a database that we never used.
            records.record_of(self.bolt, records.check_name(name))
        return importing.writing(self.bolt)
