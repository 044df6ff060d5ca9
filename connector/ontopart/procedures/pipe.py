"""The engine's end of its conversation with the plugin."""

import json
import sys
from contextlib import AbstractContextManager, nullcontext
from typing import Any, BinaryIO, NoReturn

import ontopart_cypher
from flowcluster import OptionError
from ontopart.database.client.capacity import Capacity
from ontopart.database.layout import records


class Pipe:
    """The caller's transaction, at the other end of two streams."""

    has_plugin = True
    """False where the server's allowlist keeps out the plugin's internal procedures."""

    def __init__(self, incoming: BinaryIO, outgoing: BinaryIO) -> None:
        """Take the streams from and to the plugin."""
        self._incoming, self._outgoing = incoming, outgoing

    def run(self, query: str, /, **parameters: Any) -> list[dict[str, Any]]:
        """Have the plugin run a query of ontopart_cypher, by its name."""
        return self.run_text(ontopart_cypher.query(query), **parameters)

    def run_text(self, text: str, /, **parameters: Any) -> list[dict[str, Any]]:
        """Have the plugin run any Cypher."""
        self.send({"query": text, "parameters": parameters})
        rows: list[dict[str, Any]] = self.receive()
        return rows

    def reading(self) -> AbstractContextManager["Pipe"]:
        """Return the caller's transaction, which the plugin opens and ends."""
        return nullcontext(self)

    def writing(self, name: str | None) -> AbstractContextManager[tuple["Pipe", records.Record]]:
        """Take the store's lock in the caller's transaction."""
        store = records.lock_store(self)
        # Only a client can commit the batches that are left.
        for record in records.all_records(self).values():
            records.require_settled(record)
        return nullcontext((self, store))

    def capacity(self) -> Capacity:
        """Return a capacity with no known limit."""
        # Asking for the limits may be forbidden, and that would end the caller's transaction.
        return Capacity(None)

    def login(self) -> NoReturn:
        """Refuse, since Spark's executors cannot join the caller's transaction."""
        raise OptionError("engine", "cannot be spark in a procedure")

    def send(self, message: dict[str, Any]) -> None:
        """Write one message to the plugin."""
        self._outgoing.write(json.dumps(message, allow_nan=False).encode() + b"\n")
        self._outgoing.flush()

    def receive(self) -> Any:
        """Read one message from the plugin, or end the process if that has gone."""
        if not (line := self._incoming.readline()):
            sys.exit("The plugin closed the pipe")
        return json.loads(line)
