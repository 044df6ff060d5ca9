"""Reading back a partition that was saved, in any of its formats, or exported as modules."""

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flowcluster.arrays import Longs
from ontopart._util.columns import STRING, Mask, Strings, mask, strings
from ontopart._util.tables import unguard_formulas
from ontopart.errors import NotAPartitionError, SourceError
from ontopart.formats.graphs.graphml import elements_of
from ontopart.formats.omissions import Omissions
from ontopart.formats.source.decoding import as_utf8
from ontopart.formats.source.documents import Document, open_file, open_source
from ontopart.formats.source.safe_xml import plain_xml
from ontopart.formats.tables.bulk import read_columns
from ontopart.formats.tables.delimited import Delimited, bare
from ontopart.formats.tables.layouts import (
    EXPORT_INDEX,
    SAVED_PARTITION,
    Layout,
    assign_roles,
    find_layout,
)
from ontopart.model.snapshot import Snapshot, as_in_source

INDEX, OPTIONS, RECORD = "index.tsv", ".ontopart-options.json", ".ontopart-modules.json"

Table = Mapping[str, Strings]


class ModuleRecord(NamedTuple):
    """What an export of modules that people work in tells the next one. See `Snapshot`."""

    is_editable: bool = False
    tops: dict[str, list[str]] | None = None


def read_snapshot(source: str, encoding: str | None = None) -> Snapshot:
    """Read a saved partition, or the folder of an export."""
    if Path(source).expanduser().is_dir():
        return _read_export(Path(source).expanduser())
    return read_saved_partition(open_source(source), encoding)


def read_saved_partition(document: Document, encoding: str | None) -> Snapshot:
    """Read a partition in any format that it can be saved in."""
    if is_parquet(document):
        return _make_snapshot(document.name, _read_parquet(document))
    document = as_utf8(document, encoding)
    start = document.data[:1000].lstrip()
    if document.suffix == ".mcl":
        return _make_snapshot(document.name, _read_mcl(document))
    if start.startswith(b"{"):
        return _read_json(document)
    if start.startswith(b"<"):
        return _make_snapshot(document.name, _read_graphml(document))
    if document.suffix == ".clu":
        return _make_snapshot(document.name, _read_pajek(document))
    return _make_snapshot(document.name, _read_table(document, SAVED_PARTITION))


def is_parquet(document: Document) -> bool:
    """Tell whether a document is Parquet, in which only a partition is ever read."""
    return document.data.startswith(b"PAR1")


def read_index(folder: Path) -> Table:
    """Read the table of an export's modules."""
    document = as_utf8(open_file(folder / INDEX), None)
    if not (table := _read_table(document, EXPORT_INDEX)):
        raise document.error(None, "this is not the index of an export")
    return {**table, "attractor": strings(map(as_in_source, table["attractor"].to_pylist()))}


def read_record(folder: Path) -> ModuleRecord:
    """Read an export's record of its modules. Most have none."""
    if not (folder / RECORD).exists():
        return ModuleRecord()
    document = open_file(folder / RECORD)
    try:
        saved = json.loads(document.data)
        tops = {id_: list(parents) for id_, parents in saved["tops"].items()}
        return ModuleRecord(is_editable=bool(saved["is_editable"]), tops=tops)
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise document.error(None, "this is not an export's record of its modules") from None


def _read_table(document: Document, layout: Layout) -> Table:
    """Return a table's columns by their roles, or none if it has another layout."""
    if not (fit := find_layout(Delimited.ways(document), layout)):
        return {}
    # An id may begin with #, so only a line with no further cell is a comment.
    mark = re.escape(fit.table.text.delimiter or " ")
    text = replace(fit.table.text, is_verbatim=True, comment=re.compile(f"#[^{mark}]*{mark}*$"))
    places, omissions = [places[0] for places in fit.roles.values()], Omissions(document.name)
    found = read_columns(replace(fit.table, text=text, needs_every_cell=True), places, omissions)
    omissions.tell()
    columns = [unguard_formulas(column.dictionary_decode()) for column in found]
    is_filled = np.any([mask(pc.not_equal(column, "")) for column in columns], axis=0)
    return {role: cells.filter(is_filled) for role, cells in zip(fit.roles, columns, strict=True)}


def _name_roles(headings: list[str]) -> dict[str, str]:
    """Return the heading of each role that a saved partition's columns have."""
    roles = assign_roles(SAVED_PARTITION, list(map(bare, headings)))
    return {role: headings[places[0]] for role, places in roles.items()}


def _make_snapshot(source: str, table: Table, **more: Any) -> Snapshot:
    ids, clusters, flags = map(table.get, ("id", "cluster", "attractor"))
    if ids is None or clusters is None:
        problem = "this is not a saved partition, which has the columns id and cluster"
        raise NotAPartitionError.at(
            source, None, f"{problem}. Save one with `ontopart partition -o`"
        )
    checker = _Checker(source, ids)
    numbers = checker.numbers(clusters, "cluster")
    if not (kept := numbers >= 0).any():
        raise SourceError.at(source, None, "this partition holds no class")
    finer = table.get("subcluster")
    more.setdefault("has_modules", finer is not None)
    return Snapshot(
        source=source,
        ids=ids.filter(kept),
        labels=table.get("label", pa.nulls(len(ids), STRING)).filter(kept),
        clusters=numbers[kept],
        is_attractor=checker.flags(flags, "attractor")[kept],
        is_pinned=checker.flags(table.get("pinned"), "pinned")[kept],
        subclusters=None if finer is None else checker.numbers(finer, "subcluster")[kept],
        **more,
    )


class _Checker:
    """Turns the columns that go with some ids into arrays, and names the id of a bad cell."""

    def __init__(self, source: str, ids: Strings) -> None:
        self._source, self._ids = source, ids
        if (blank := ~mask(pc.not_equal(ids, ""))).any():
            raise SourceError.at(source, None, f"class number {blank.argmax() + 1:,} has no id")
        counted = pc.value_counts(ids)
        repeated = counted.field("values").filter(pc.greater(counted.field("counts"), 1))
        if len(repeated):
            raise SourceError.at(
                source, None, f"{repeated[0]} is in it twice. A class has one cluster"
            )

    def numbers(self, cells: Strings, name: str) -> Longs:
        # pandas writes 7.0 in a column that has had a gap.
        texts = self._check(cells, name, r"-?\d{1,18}(\.0+)?", "a whole number")
        return np.array(pc.replace_substring_regex(texts, r"\..*", "").cast(pa.int64()))

    def flags(self, cells: Strings | None, name: str) -> Mask:
        if cells is None:
            return np.zeros(len(self._ids), bool)
        texts = self._check(cells, name, "true|false|0|1|", "true or false")
        return mask(pc.is_in(texts, strings(["true", "1"])))

    def _check(self, cells: Strings, name: str, pattern: str, wanted: str) -> Strings:
        texts = pc.utf8_lower(pc.utf8_trim_whitespace(cells.fill_null("")))
        is_bad = ~mask(pc.match_substring_regex(texts, f"^({pattern})$"))
        if is_bad.any():
            row = is_bad.argmax()
            found = f"the {name} of {self._ids[row]} is {texts[row].as_py()[:80]!r}"
            raise SourceError.at(self._source, None, f"{found}, and must be {wanted}")
        return texts


def _make_table(rows: list[tuple[object, ...]], *names: str) -> dict[str, Strings]:
    return {name: strings(str(row[place]) for row in rows) for place, name in enumerate(names)}


def _read_parquet(document: Document) -> Table:
    import pyarrow.parquet

    try:
        table = pyarrow.parquet.ParquetFile(pa.BufferReader(document.data)).read()
        roles = _name_roles(table.column_names).items()
        return {role: table[name].combine_chunks().cast(STRING) for role, name in roles}
    except (pa.ArrowException, OSError) as error:
        raise document.error(None, f"cannot read it as Parquet: {error}") from None


def _read_mcl(document: Document) -> Table:
    """Read mcl's lines, which have no ids and so are numbered from 0."""
    lines = filter(str.strip, document.data.decode().split("\n"))
    rows = [(id_, number) for number, line in enumerate(lines) for id_ in line.split("\t") if id_]
    return _make_table(list(rows), "id", "cluster")


def _read_pajek(document: Document) -> Table:
    network = as_utf8(open_source(str(Path(document.name).with_suffix(".net"))), None)
    ids = re.findall(r'(?m)^ *\d+ +"(.*)"', network.data.decode())
    lines = [line for line in document.data.decode().split("\n") if line.strip()[:1] not in "*%"]
    if len(lines) != len(ids):
        problem = f"it has {len(lines):,} vertices, and {network.name} has {len(ids):,}"
        raise document.error(None, problem)
    numbers = _Checker(document.name, strings(ids)).numbers(strings(lines), "cluster")
    return {"id": strings(ids), "cluster": pa.array(numbers - 1).cast(STRING)}


def _read_graphml(document: Document) -> Table:
    elements = elements_of(plain_xml(document)[0])
    nodes = [
        element.data | {"id": element.attributes.get("id", "")}
        for element in elements
        if element.tag == "node"
    ]
    roles = _name_roles(sorted(set().union(*nodes))).items()
    return {role: strings(node.get(key) for node in nodes) for role, key in roles}


def _read_json(document: Document) -> Snapshot:
    try:
        saved = json.loads(document.data)
        pinned, rows = set(saved.get("pinned", ())), list[tuple[object, ...]]()
        for cluster in saved["partition"]:
            finer = {
                id_: number
                for number, members in enumerate(cluster["subclusters"])
                for id_ in members
            }
            rows += (
                (id_, cluster["id"], id_ == cluster["attractor"], id_ in pinned, finer.get(id_))
                for id_ in cluster["members"]
            )
        labels = {cluster["id"]: str(cluster["label"]) for cluster in saved["partition"]}
        options = dict(saved["options"])
    except json.JSONDecodeError as error:
        raise document.error(error.lineno, f"this is not valid JSON: {error.msg}") from None
    except (KeyError, TypeError, ValueError, RecursionError):
        problem = "this is not what `ontopart partition -o` saves"
        is_other = b'"partition"' not in document.data
        raise (NotAPartitionError if is_other else SourceError).at(
            document.name, None, problem
        ) from None
    table = _make_table(rows, "id", "cluster", "attractor", "pinned", "subcluster")
    if all(row[-1] is None for row in rows):
        del table["subcluster"]
    return _make_snapshot(document.name, table, cluster_labels=labels, options=options)


def _read_export(folder: Path) -> Snapshot:
    index, rows, labels = read_index(folder), list[tuple[object, ...]](), {}
    clusters = _Checker(str(folder / INDEX), index["terms"]).numbers(index["cluster"], "cluster")
    columns = (index[name].to_pylist() for name in ("label", "size", "attractor", "terms"))
    for cluster, label, size, attractor, file in zip(clusters.tolist(), *columns, strict=True):
        document = as_utf8(open_file(folder / "terms" / Path(file).name), None)
        terms = [line.partition(" # ") for line in document.data.decode().split("\n") if line]
        if str(len(terms)) != size:
            raise document.error(
                None,
                f"it lists {len(terms):,} classes, and its module has {size}. "
                "For an export with --border, give the saved partition",
            )
        named = ((as_in_source(iri), text) for iri, _, text in terms)
        rows += ((id_, text, cluster, id_ == attractor) for id_, text in named)
        labels[cluster] = label
    table = _make_table(rows, "id", "label", "cluster", "attractor")
    has_modules = any(index["kind"].to_pylist())
    return _make_snapshot(
        str(folder),
        table,
        cluster_labels=labels,
        has_modules=has_modules,
        options=_read_options(folder),
        **read_record(folder)._asdict(),
    )


def _read_options(folder: Path) -> dict[str, Any]:
    """Read an export's options. Release 0.1.0 wrote none."""
    if not (folder / OPTIONS).exists():
        return {}
    document = open_file(folder / OPTIONS)
    try:
        return dict(json.loads(document.data))
    except (TypeError, ValueError, RecursionError):
        raise document.error(None, "these are not the options of an export") from None
