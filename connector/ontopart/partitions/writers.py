"""A partition as a file, a table or a graph."""

import json
import os
import re
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from ontopart._util.files import PARTITION_SUFFIXES, check_destination, saving, saving_text
from ontopart._util.tables import one_line, save_table
from ontopart.errors import OutputError
from ontopart.partitions.found import Found

HEADER = ("id", "label", "cluster", "attractor")
NOT_IN_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
# Tells a .net file of ours from one that the user made, such as the source itself.
_PAJEK_MARK = "% Written by ontopart\n"


def columns(found: Found) -> dict[str, list[Any]]:
    values = (found.cluster_ids[found.clusters].tolist(), found.is_attractor.tolist())
    table = dict(zip(HEADER, (found.ids, found.labels, *values), strict=True))
    return (
        table if found.subclusters is None else table | {"subcluster": found.subclusters.tolist()}
    )


def rows(found: Found) -> Iterator[tuple[Any, ...]]:
    return zip(*map(columns(found).__getitem__, HEADER), strict=True)


def optional(module: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise OutputError(f"this needs {package}. Install it: pip install {package}.") from None


def as_networkx(found: Found) -> Any:
    graph, table = optional("networkx").DiGraph(), columns(found)
    ids = table.pop("id")
    for node, *values in zip(ids, *table.values(), strict=True):
        graph.add_node(node, **dict(zip(table, values, strict=True)))
    graph.add_weighted_edges_from((ids[a], ids[b], weight) for a, b, weight in _edges(found))
    return graph


def save(destination: str | os.PathLike[str], found: Found, whole: Callable[[], object]) -> None:
    """`whole` gives the content of a JSON file."""
    path = Path(destination)
    match check_destination(path, PARTITION_SUFFIXES):
        case ".tsv" | ".csv":
            save_table(path, HEADER, rows(found))
        case ".json":
            with saving_text(path) as text:
                json.dump(whole(), text, ensure_ascii=False)
        case ".parquet":
            with saving(path) as file:
                table = optional("pyarrow").table(columns(found))
                optional("pyarrow.parquet").write_table(table, file)
        case ".graphml":
            with saving_text(path) as text:
                text.writelines(_graphml(found))
        case ".clu":
            _save_pajek(path, found)
        case ".mcl":
            members = sorted(found.members, key=len, reverse=True)
            save_groups(path, (map(found.ids.__getitem__, group) for group in members))


def save_groups(path: Path, groups: Iterable[Iterable[str]]) -> None:
    """As mcl writes them: a cluster a line, with tabs between its members."""
    with saving_text(path) as text:
        text.writelines("\t".join(map(one_line, group)) + "\n" for group in groups)


def _edges(found: Found) -> Iterator[tuple[int, int, float]]:
    entries = found.graph().tocoo()
    return zip(entries.row.tolist(), entries.col.tolist(), entries.data.tolist(), strict=True)


def _graphml(found: Found) -> Iterator[str]:
    """Written as it goes: networkx is not required, and would hold a large graph three times."""
    table = columns(found)
    ids = [quoteattr(NOT_IN_XML.sub("\ufffd", node)) for node in table.pop("id")]
    table["label"] = [escape(NOT_IN_XML.sub("\ufffd", label)) for label in table["label"]]
    table["attractor"] = ["true" if flag else "false" for flag in table["attractor"]]
    types = {"label": "string", "cluster": "long", "attractor": "boolean", "subcluster": "long"}
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for key in table:
        yield f'<key id="{key}" for="node" attr.name="{key}" attr.type="{types[key]}"/>\n'
    yield '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n'
    yield '<graph edgedefault="directed">\n'
    for node, *values in zip(ids, *table.values(), strict=True):
        data = "".join(map('<data key="{}">{}</data>'.format, table, values))
        yield f"<node id={node}>{data}</node>\n"
    for a, b, weight in _edges(found):
        yield f'<edge source={ids[a]} target={ids[b]}><data key="weight">{weight}</data></edge>\n'
    yield "</graph>\n</graphml>\n"


def _save_pajek(path: Path, found: Found) -> None:
    network, heading = path.with_suffix(".net"), f"*Vertices {len(found.ids)}\n"
    if network.is_file() and not network.read_bytes().startswith(_PAJEK_MARK.encode()):
        raise OutputError(f"{network} is not ours to overwrite. Give the .clu file another name.")
    with saving_text(path) as clusters, saving_text(network) as graph:
        graph.write(_PAJEK_MARK + heading)
        # Pajek has no way to escape a quote.
        names = (one_line(node).replace('"', "'") for node in found.ids)
        graph.writelines(f'{number} "{name}"\n' for number, name in enumerate(names, 1))
        graph.write("*Arcs\n")
        graph.writelines(f"{a + 1} {b + 1} {weight}\n" for a, b, weight in _edges(found))
        clusters.write(heading)
        # Pajek keeps cluster 0 for vertices in no cluster.
        clusters.writelines(f"{cluster + 1}\n" for cluster in columns(found)["cluster"])
