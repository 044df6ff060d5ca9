"""Reaching Neo4j over Bolt, and saying in one line why that failed."""

import re
import ssl
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import neo4j
from neo4j import exceptions

import ontopart_cypher
from ontopart._util.network import without_credentials
from ontopart.database.client.transaction import Transaction
from ontopart.errors import DatabaseError
from ontopart.versions import VERSION

OLDEST_NEO4J = (5, 26)
_CONNECT_SECONDS = 3
# Once it has answered, a server may just be busy.
_RECONNECT_SECONDS = 60
# The driver's 30 seconds for a whole message are too few for a large batch on a slow link.
_WRITE_SECONDS = 900
_UNKNOWN_CAUSE = "If it is running at that address, check its memory, disk and logs."


@dataclass(frozen=True)
class Login:
    """What it takes to connect to a database, here or on one of Spark's executors."""

    uri: str
    auth: Any = field(repr=False)
    database: str | None
    bookmarks: tuple[str, ...] = ()


class Bolt:
    """A database. As a Transaction it commits each query on its own."""

    def __init__(
        self, driver: neo4j.Driver, database: str | None, place: str, login: Login | None = None
    ) -> None:
        """Check that the server answers and is new enough. `place` is what messages call it."""
        self.driver = driver
        self.login = login
        """How it was reached, or None if the driver is the caller's."""
        self._database = database
        self._place = place
        self.advice: Callable[[], str] = lambda: _UNKNOWN_CAUSE
        """What to say if it stops answering."""
        # A query would retry a dead server for half a minute. The user's home database may be
        # stopped, so the chosen one is asked, by an argument that the driver calls a preview.
        with _explaining_failures(place), warnings.catch_warnings(action="ignore"):
            chosen: dict[str, Any] = {"database": database} if database else {}
            agent = driver.get_server_info(**chosen).agent or ""
        version = re.match(r"Neo4j/(\d+)\.(\d+)", agent)
        if version and (int(version[1]), int(version[2])) < OLDEST_NEO4J:
            raise DatabaseError(f"{place} runs {agent}, and ontopart needs 5.26 or later.")
        # On a cluster, these make each transaction see what the last one wrote.
        self._bookmarks = neo4j.GraphDatabase.bookmark_manager(
            neo4j.Bookmarks.from_raw_values(login.bookmarks if login else ())
        )

    @classmethod
    def open(cls, login: Login) -> "Bolt":
        """Connect with a driver of our own."""
        uri = login.uri
        place = f"Neo4j at {without_credentials(uri)}"
        try:
            # The driver would take Browser's http address, for an API that is still a preview.
            if not uri.startswith(("bolt", "neo4j")):
                raise ValueError(uri)
            driver = neo4j.GraphDatabase.driver(
                uri,
                auth=login.auth,
                connection_timeout=_CONNECT_SECONDS,
                connection_acquisition_timeout=_CONNECT_SECONDS,
                connection_write_timeout=_WRITE_SECONDS,
                # A load balancer drops idle connections without a word.
                liveness_check_timeout=0,
                telemetry_disabled=True,
            )
        except (exceptions.ConfigurationError, ValueError):
            raise DatabaseError(
                f"{without_credentials(uri)!r} is not a Neo4j URI. Give one such as "
                "bolt://localhost:7687, with the user and password apart from it."
            ) from None
        try:
            return cls(driver, login.database, place, login)
        except BaseException:
            driver.close()
            raise

    @property
    def has_plugin(self) -> bool:
        """Whether the server has the plugin of this very release."""
        with self.transaction(writes=False) as tx:
            return tx.has_plugin

    @property
    def bookmarks(self) -> tuple[str, ...]:
        """What another connection needs in order to see all that this one has written."""
        return tuple(self._bookmarks.get_bookmarks())

    @cached_property
    def allows_internals(self) -> bool:
        """Whether the server lets the plugin's internal procedures be called."""
        with suppress(DatabaseError), self.transaction(writes=False) as tx:
            tx.run("plugin/internals")
            return True
        return False

    def run(self, query: str, /, **parameters: Any) -> list[dict[str, Any]]:
        """Run a named query in a transaction of its own."""
        with self.transaction(writes=True) as tx:
            return tx.run(query, **parameters)

    def run_text(self, text: str, /, **parameters: Any) -> list[dict[str, Any]]:
        """Run any Cypher in a transaction of its own."""
        with self.transaction(writes=True) as tx:
            return tx.run_text(text, **parameters)

    @contextmanager
    def transaction(self, *, writes: bool) -> Iterator[Transaction]:
        """Yield a transaction, which commits if the block ends well."""
        with _explaining_failures(self._place, self.advice):
            session = self.driver.session(
                database=self._database,
                default_access_mode=neo4j.WRITE_ACCESS if writes else neo4j.READ_ACCESS,
                bookmark_manager=self._bookmarks,
                notifications_min_severity="OFF",
                connection_acquisition_timeout=_RECONNECT_SECONDS,
            )
            with session, session.begin_transaction() as tx:
                yield _Open(tx, self)


class _Open:
    def __init__(self, tx: neo4j.Transaction, bolt: Bolt) -> None:
        self._tx, self._bolt = tx, bolt

    @cached_property
    def has_plugin(self) -> bool:
        found = self.run("plugin/installed") and self.run("plugin/version")
        return found == [{"version": VERSION}] and self._bolt.allows_internals

    def run(self, query: str, /, **parameters: Any) -> list[dict[str, Any]]:
        return _records(self._tx.run(ontopart_cypher.query(query), parameters))

    def run_text(self, text: str, /, **parameters: Any) -> list[dict[str, Any]]:
        return [
            {key: getattr(value, "element_id", value) for key, value in record.items()}
            for record in _records(self._tx.run(text, parameters))
        ]


def _records(result: neo4j.Result) -> list[dict[str, Any]]:
    # Result.data() would copy every nested list.
    return [dict(zip(record.keys(), record, strict=True)) for record in result]


@contextmanager
def _explaining_failures(
    place: str, advice: Callable[[], str] = lambda: "Is it running, and at that address?"
) -> Iterator[None]:
    """Turn a failure of the driver into a DatabaseError that names its cause."""
    try:
        yield
    except exceptions.AuthError as error:
        raise DatabaseError(
            f"{place} refused the user name or password. Check NEO4J_USERNAME and NEO4J_PASSWORD."
        ) from error
    except exceptions.Neo4jError as error:
        problem = (error.message or str(error)).strip().partition("\n")[0].rstrip(".")
        if "OutOfMemory" in (error.code or ""):
            problem = f"it ran out of memory. {_more_memory(problem)}"
        elif "TransactionTimedOut" in (error.code or ""):
            problem = "the job outlasted the server's db.transaction.timeout. Raise that setting"
        elif isinstance(error, exceptions.DatabaseError):
            raise DatabaseError(f"{place} failed: {problem}. {advice()}") from error
        raise DatabaseError(f"{place} refused the request: {problem}.") from error
    except exceptions.IncompleteCommit as error:
        raise DatabaseError(
            f"{place} went away during a commit, so the change is there whole or not at all. "
            + advice()
        ) from error
    except (exceptions.DriverError, ValueError) as error:
        if not _is_connection_failure(error):
            raise
        if reason := _untrusted_certificate(error):
            raise DatabaseError(
                f"the certificate of {place} is not trusted: {reason}. Add its authority to the "
                "system's, or if you know the server, write +ssc in place of +s in the address."
            ) from error
        raise DatabaseError(f"{place} does not answer. {advice()}") from error


def _more_memory(problem: str) -> str:
    if setting := re.search(r"\bdb\.memory\.transaction[\w.]*\w", problem):
        return f"Raise its setting {setting[0]}"
    advice = "Give it more heap (ONTOPART_HEAP, on the managed server)"
    if "dbms." in problem:
        advice += ", or raise dbms.memory.transaction.total.max if you have set it"
    return advice


def _untrusted_certificate(error: BaseException | None) -> str | None:
    """Find why a certificate was refused, down the driver's chain or groups of causes."""
    if isinstance(error, ssl.SSLCertVerificationError):
        return error.verify_message
    causes = () if error is None else (error.__cause__, *getattr(error, "exceptions", ()))
    return next(filter(None, map(_untrusted_certificate, causes)), None)


def _is_connection_failure(error: Exception) -> bool:
    return isinstance(error, exceptions.DriverError) or "resolve address" in str(error).lower()
