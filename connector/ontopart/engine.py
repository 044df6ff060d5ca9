"""The process that the plugin starts for ontopart.adopt, ontopart.partition.* and ontopart.match.*.

Each message is a line of JSON. The plugin sends the job. The engine answers with {query,
parameters} as often as it needs rows, which the plugin sends back, and then with the result or
{error}. So the procedures run the same code as the shell, inside the caller's transaction.
It then waits for the next job, until the plugin ends it or the server's end closes the pipe.
"""

import difflib
import gc
import json
import os
import re
import sys
import threading
import warnings
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from importlib import import_module
from typing import Any, BinaryIO, NamedTuple, NoReturn

import ontopart_cypher
from flowcluster import OptionError
from flowcluster.declare import OptionSet
from ontopart._util.columns import release_memory, strings
from ontopart._util.memory_cap import memory_cap
from ontopart._util.startup import do_without_pandas
from ontopart.database.client.capacity import Capacity
from ontopart.database.layout import records
from ontopart.errors import OntopartError
from ontopart.options import PROCEDURE_OPTIONS, STORED, AdoptOptions, MatchOptions, Settings
from ontopart.versions import VERSION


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


class _Node(NamedTuple):
    element_id: str


def camel_case(name: str) -> str:
    """Spell an option's name as Cypher's configs do."""
    return re.sub(r"_([a-z])", lambda letter: letter[1].upper(), name)


def answer(job: dict[str, Any], tx: Pipe) -> dict[str, Any]:
    """Run one job, and return its result or its error."""
    if job["version"] != VERSION:
        return {
            "error": f"the plugin is version {job['version']} and its engine is {VERSION}. Put the "
            "jar from `ontopart plugin build` in plugins/, and restart. On the managed server, "
            "run `ontopart db stop` and `ontopart db start`."
        }
    try:
        with warnings.catch_warnings(record=True) as caught:
            tx.has_plugin = job.get("hasInternals", True)
            jobs = {"adopt": _adopt, "match": _match, "review": _review}
            run = jobs.get(job["mode"].split(".")[0], _partition)
            result = run(job["mode"], job["ontologies"], job["config"], tx)
    except OptionError as error:
        return {"error": error.worded(camel_case)}
    except OntopartError as error:
        return {"error": str(error)}
    except MemoryError:
        return {"error": "the engine ran out of memory. See ontopart.partition.estimate."}
    options = {camel_case(name): value for name, value in result.pop("options").items()}
    return result | {
        "configuration": options,
        "warnings": [str(warning.message) for warning in caught],
    }


def _options(config: dict[str, Any], *groups: type[OptionSet]) -> dict[str, Any]:
    """Return a procedure's config under the options' own names."""
    declarations = (declared for group in groups for declared in group.declarations())
    names = {camel_case(declared.name): declared.name for declared in declarations}
    if unknown := sorted(config.keys() - names.keys()):
        nearest = difflib.get_close_matches(unknown[0], names, n=1)
        hint = f" Did you mean {nearest[0]}?" if nearest else ""
        raise OntopartError(f"{unknown[0]} is not an option.{hint}")
    # As elsewhere in Cypher, null is the same as absent.
    return {names[key]: value for key, value in config.items() if value is not None}


def _settings(config: dict[str, Any], *groups: type[OptionSet]) -> Settings:
    return Settings.parse(_options(config, *groups), *groups)


def _adopt(_: str, names: list[str | None], config: dict[str, Any], tx: Pipe) -> dict[str, Any]:
    from ontopart.jobs.adopt import adopt

    options = AdoptOptions.parse(_options(config, AdoptOptions))
    stored = adopt(tx, records.check_name(names[0]), options, styled=False)
    return {"name": stored.name, "classes": stored.classes, "links": stored.links, "options": {}}


def _match(mode: str, names: list[str | None], config: dict[str, Any], tx: Pipe) -> dict[str, Any]:
    from ontopart.database.write.mappings import end_nodes
    from ontopart.jobs.match import match_stored
    from ontopart.jobs.sources import Stored
    from ontopart.matching.writers import SIDES

    source, target = (Stored(tx, name) for name in names)
    settings = _settings(config, MatchOptions)
    if settings.match.curated:
        raise OptionError("curated", "is a file. In Cypher, call ontopart.match.review")
    _require_stored("background", settings.match.background)
    alignment, nodes = match_stored(source, target, settings, write=mode == "match.write")
    if mode == "match.write":
        return alignment.summary()
    if mode == "match.unmatched":
        rows = [entity._asdict() for entity in alignment.unmatched]
        for side, of_side in zip(SIDES, nodes, strict=True):
            chosen = [row for row in rows if row["side"] == side]
            elements = of_side.of_each(strings(row["id"] for row in chosen)).elements.to_pylist()
            for row, element in zip(chosen, elements, strict=True):
                row["node"] = element
        return {"rows": rows, "options": alignment.options}
    if mode == "match.stream":
        rows = [
            mapping._asdict()
            | {"source_id": mapping.source, "target_id": mapping.target, "band": mapping.band}
            for mapping in alignment
        ]
    else:
        rows = [candidate._asdict() for candidate in alignment.candidates]
    ends = end_nodes(nodes, [(row["source_id"], row["target_id"]) for row in rows])
    # The plugin fills each column of a procedure from the key of its name.
    rows = [
        {camel_case(key): value for key, value in row.items()} | {"source": one, "target": other}
        for row, (one, other) in zip(rows, ends, strict=True)
    ]
    return {"rows": rows, "options": alignment.options}


def _review(_: str, ends: list[str | None], config: dict[str, Any], tx: Pipe) -> dict[str, Any]:
    from ontopart.database.write.review import review

    # The plugin sends a node as its element id, and says which of the two are such.
    source, target = (
        _Node(end or "") if is_node else end or ""
        for end, is_node in zip(ends, config.pop("areNodes"), strict=True)
    )
    with tx.writing(None):
        uris = review(tx, source, target, **config)
    return {"uris": uris, "options": {}}


def _require_stored(option: str, source: str | None) -> None:
    """Refuse a file, since a query must not make the server open one."""
    if not (source or STORED).startswith(STORED):
        raise OptionError(option, "must be db:NAME in a procedure")


def _partition(
    mode: str, names: list[str | None], config: dict[str, Any], tx: Pipe
) -> dict[str, Any]:
    from ontopart.jobs.estimate import estimate
    from ontopart.jobs.partition import partition_stored
    from ontopart.jobs.sources import Stored
    from ontopart.partitions.writers import columns

    name, settings = names[0] or None, _settings(config, *PROCEDURE_OPTIONS)
    _require_stored("previous", settings.start.previous)
    settings = replace(settings, may_open_files=False)
    if mode == "estimate":
        return estimate(Stored(tx, name), settings)
    # Numba loads while Neo4j projects the graph.
    threading.Thread(target=import_module, args=["flowcluster.methods"], daemon=True).start()
    partition, nodes = partition_stored(Stored(tx, name), settings, write=mode == "write")
    if mode != "stream" or not nodes:
        return partition.summary()
    table = {
        key: column.tolist()
        for key, column in columns(partition).items()
        if key not in ("id", "label")
    }
    table["node"] = nodes.of_each(partition.class_graph.ids).elements.to_pylist()
    return table | {"options": partition.options}


def main() -> None:
    """Answer jobs from standard input until it closes."""
    gc.disable()
    do_without_pandas()
    # Whatever a library prints must not be taken for a message.
    pipe = Pipe(sys.stdin.buffer, os.fdopen(os.dup(sys.stdout.fileno()), "wb"))
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    while True:
        job = pipe.receive()
        with memory_cap(job.get("maxMemory")):
            result = answer(job, pipe)
        try:
            pipe.send(result)
        except ValueError:
            pipe.send({"error": "the weights are too large to be added up. Scale them down."})
        # Nothing of one caller's may stay for the next.
        gc.collect()
        release_memory()


if __name__ == "__main__":
    main()
