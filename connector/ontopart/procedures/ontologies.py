"""The procedures that adopt, partition and match."""

import threading
from importlib import import_module
from typing import Any

from flowcluster import OptionError
from ontopart._util.columns import strings
from ontopart.database.layout import records
from ontopart.options import PROCEDURE_OPTIONS, AdoptOptions, MatchOptions
from ontopart.procedures.configs import (
    SentNode,
    camel_case,
    options_of,
    require_stored,
    settings_of,
)
from ontopart.procedures.pipe import Pipe


def adopt(_: str, names: list[str | None], config: dict[str, Any], tx: Pipe) -> dict[str, Any]:
    """Run ontopart.adopt."""
    from ontopart.jobs.adopt import adopt

    options = AdoptOptions.parse(options_of(config, AdoptOptions))
    stored = adopt(tx, records.check_name(names[0]), options, styled=False)
    return {"name": stored.name, "classes": stored.classes, "links": stored.links, "options": {}}


def match(mode: str, names: list[str | None], config: dict[str, Any], tx: Pipe) -> dict[str, Any]:
    """Run one of the procedures ontopart.match.* that compare two ontologies."""
    from ontopart.database.write.mappings import end_nodes
    from ontopart.jobs.match import match_stored
    from ontopart.jobs.sources import Stored
    from ontopart.matching.writers import SIDES

    source, target = (Stored(tx, name) for name in names)
    settings = settings_of(config, MatchOptions)
    if settings.match.curated:
        raise OptionError("curated", "is a file. In Cypher, call ontopart.match.review")
    if settings.match.model:
        raise OptionError("model", "would load files into the server. Use the shell or Python")
    require_stored("background", settings.match.background)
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
        found: list[Any] = [*alignment, *(alignment.broad if settings.match.broad else ())]
        rows = [
            {"predicate": "exact"}
            | mapping._asdict()
            | {"source_id": mapping.source, "target_id": mapping.target, "band": mapping.band}
            for mapping in found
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


def review(_: str, ends: list[str | None], config: dict[str, Any], tx: Pipe) -> dict[str, Any]:
    """Run ontopart.match.review."""
    from ontopart.database.write.review import review

    # The plugin sends a node as its element id, and says which of the two are such.
    source, target = (
        SentNode(end or "") if is_node else end or ""
        for end, is_node in zip(ends, config.pop("areNodes"), strict=True)
    )
    with tx.writing(None):
        uris = review(tx, source, target, **config)
    return {"uris": uris, "options": {}}


def partition(
    mode: str, names: list[str | None], config: dict[str, Any], tx: Pipe
) -> dict[str, Any]:
    """Run one of the procedures ontopart.partition.*."""
    from ontopart.jobs.estimate import estimate
    from ontopart.jobs.partition import partition_stored
    from ontopart.jobs.sources import Stored
    from ontopart.partitions.writers import columns

    name, settings = names[0] or None, settings_of(config, *PROCEDURE_OPTIONS)
    require_stored("previous", settings.start.previous)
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
