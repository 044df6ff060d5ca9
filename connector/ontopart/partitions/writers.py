"""A partition as a file, a table or a graph."""

import json
from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import pyarrow as pa

from ontopart._util.columns import STRING, slices
from ontopart._util.files import PARTITION_SUFFIXES, check_destination, saving, saving_text
from ontopart._util.tables import NOT_IN_XML, Columns, one_line, save_table
from ontopart.errors import OutputError

if TYPE_CHECKING:
    from ontopart.partitions.partition import Partition

# Tells a .net file of ours from one that the user made, such as the source itself.
_PAJEK_MARK = "% Written by ontopart\n"

_ROWS_AT_ONCE = 1_000_000


def columns(partition: "Partition") -> dict[str, Any]:
    """Return a partition's table as Arrow and NumPy arrays, with a row for each class."""
    clustering = partition.clustering
    table = {
        "id": partition.class_graph.ids,
        "label": partition.class_graph.labels,
        "cluster": partition.cluster_graph.ids[clustering.labels],
        "attractor": clustering.is_attractor,
    }
    if clustering.subclusters is not None:
        table["subcluster"] = clustering.subclusters
    if partition.lineage and partition.lineage.is_pinned.any():
        table["pinned"] = partition.lineage.is_pinned
    return table


def _lists(partition: "Partition") -> dict[str, list[Any]]:
    return {name: column.tolist() for name, column in columns(partition).items()}


def import_optional(module: str) -> Any:
    """Import a module that ontopart does not require, or raise OutputError with advice."""
    try:
        return import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise OutputError(f"this needs {package}. Install it: pip install {package}.") from None


def as_data_frame(table: Columns) -> Any:
    """Return columns as a DataFrame of pandas."""
    lists = {
        name: column if isinstance(column, list) else column.tolist()
        for name, column in table.items()
    }
    return import_optional("pandas").DataFrame(lists)


def as_networkx(partition: "Partition") -> Any:
    """Return the class graph, with the partition's columns on its nodes."""
    graph, table = import_optional("networkx").DiGraph(), _lists(partition)
    ids = table.pop("id")
    for node, *values in zip(ids, *table.values(), strict=True):
        graph.add_node(node, **dict(zip(table, values, strict=True)))
    graph.add_weighted_edges_from(
        (ids[source], ids[target], weight) for source, target, weight in _edges(partition)
    )
    return graph


def save(path: Path, partition: "Partition") -> None:
    """Write a partition in the format that the path's suffix names."""
    match check_destination(path, PARTITION_SUFFIXES):
        case ".tsv" | ".csv":
            save_table(path, columns(partition))
        case ".json":
            with saving_text(path) as text:
                more: dict[str, Any] = {"partition": list(map(vars, partition.clusters))}
                if "pinned" in (table := columns(partition)):
                    more["pinned"] = table["id"].filter(table["pinned"]).to_pylist()
                json.dump(partition.summary() | more, text, ensure_ascii=False)
        case ".parquet":
            with saving(path) as file:
                rows = pa.table(columns(partition))
                schema = [
                    (field.name, pa.string() if field.type == STRING else field.type)
                    for field in rows.schema
                ]
                # A column of plain strings holds at most 2 GiB, so it is cast a slice at a time.
                parts = [
                    rows.take(np.arange(len(rows))[part]).cast(pa.schema(schema))
                    for part in slices(len(rows), _ROWS_AT_ONCE)
                ]
                import_module("pyarrow.parquet").write_table(pa.concat_tables(parts), file)
        case ".graphml":
            with saving_text(path) as text:
                text.writelines(_graphml(partition))
        case ".clu":
            _save_pajek(path, partition)
        case ".mcl":
            save_groups(path, (cluster.members for cluster in partition.clusters))


def save_groups(path: Path, groups: Iterable[Iterable[str]]) -> None:
    """Write groups as mcl does: one to a line, with tabs between the members."""
    with saving_text(path) as text:
        text.writelines("\t".join(map(one_line, group)) + "\n" for group in groups)


def _edges(partition: "Partition") -> Iterator[tuple[int, int, float]]:
    entries = partition.class_graph.edges().tocoo()
    return zip(entries.row.tolist(), entries.col.tolist(), entries.data.tolist(), strict=True)


def _graphml(partition: "Partition") -> Iterator[str]:
    """Yield GraphML piece by piece: networkx is optional, and would hold a graph three times."""
    table = _lists(partition)
    ids = [quoteattr(NOT_IN_XML.sub("\ufffd", node)) for node in table.pop("id")]
    table["label"] = [escape(NOT_IN_XML.sub("\ufffd", label)) for label in table["label"]]
    types = {"label": "string", "cluster": "long", "subcluster": "long"}
    for key in table.keys() - types.keys():
        table[key], types[key] = ["true" if flag else "false" for flag in table[key]], "boolean"
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for key in table:
        yield f'<key id="{key}" for="node" attr.name="{key}" attr.type="{types[key]}"/>\n'
    yield '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n'
    yield '<graph edgedefault="directed">\n'
    for node, *values in zip(ids, *table.values(), strict=True):
        data = "".join(map('<data key="{}">{}</data>'.format, table, values))
        yield f"<node id={node}>{data}</node>\n"
    for source, target, weight in _edges(partition):
        ends = f"source={ids[source]} target={ids[target]}"
        yield f'<edge {ends}><data key="weight">{weight}</data></edge>\n'
    yield "</graph>\n</graphml>\n"


def _save_pajek(path: Path, partition: "Partition") -> None:
    network, heading = path.with_suffix(".net"), f"*Vertices {len(partition)}\n"
    if network.is_file() and not network.read_bytes().startswith(_PAJEK_MARK.encode()):
        raise OutputError(f"{network} is not ours to overwrite. Give the .clu file another name.")
    with saving_text(path) as clusters, saving_text(network) as graph:
        graph.write(_PAJEK_MARK + heading)
        # Pajek has no way to escape a quote.
        names = (one_line(node).replace('"', "'") for node in partition.class_graph.ids.to_pylist())
        graph.writelines(f'{number} "{name}"\n' for number, name in enumerate(names, 1))
        graph.write("*Arcs\n")
        graph.writelines(
            f"{source + 1} {target + 1} {weight}\n" for source, target, weight in _edges(partition)
        )
        clusters.write(heading)
        # Pajek keeps cluster 0 for vertices in no cluster.
        clusters.writelines(f"{cluster + 1}\n" for cluster in columns(partition)["cluster"])
