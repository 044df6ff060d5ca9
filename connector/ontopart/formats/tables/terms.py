"""A list of terms: one a line, or a column of a table such as an enrichment result."""

import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import pyarrow as pa

from flowcluster import OptionError
from ontopart.errors import warn
from ontopart.formats.source.decoding import open_text
from ontopart.formats.source.documents import Document
from ontopart.formats.source.frames import Frame, frame_as_text, is_frame
from ontopart.formats.tables.delimited import NO_MARK, Delimited, Row

Terms: TypeAlias = (
    str
    | os.PathLike[str]
    | Iterable[str]
    | Mapping[str, float]
    | Iterable[Mapping[str, Any]]
    | Frame
)
# The headings of the terms where they have none, and of a mapping's values.
TERM, SCORE = "term", "score"
Rows = list[list[str]]

# The headings of a lone column, which are never meant as terms.
_HEADING = re.compile(r"(?i)(\w+[ _.-]?)?(id|iri|curie|term|label|name|class|accession)s?")
_ID_IN_A_CELL = re.compile(r"(?<![A-Za-z\d])[A-Za-z]+:\d{3,}(?!\w)")
# As MSigDB names its sets.
_SET_PREFIX = re.compile(r"^(?:GO(?:BP|CC|MF)?|HP)_(?=[A-Z\d_]*[A-Z])")
# A column of ids is surer than one of names, which may be those of another ontology's terms.
_WORTH_OF_AN_ID = 3
_IDENTIFIER = re.compile(r"[A-Za-z][:_]\d|://")


class TermTable(NamedTuple):
    """The names in a list of terms, with whatever else its rows hold."""

    source: str
    terms: list[str]
    others: dict[str, list[str]]
    """The other columns, by their headings."""
    heading: str = TERM


def open_terms(terms: Terms, encoding: str | None) -> Document | TermTable:
    """Take a list of terms, or open a table of them, whose layout waits for the ontology."""
    if isinstance(terms, str | os.PathLike):
        return open_text(terms, encoding)
    if is_frame(terms):
        return frame_as_text(terms)
    names: list[Any] = list(terms)
    if names and all(isinstance(row, Mapping) for row in names):
        headings = dict.fromkeys(heading for row in names for heading in row)
        cells = {str(key): [_as_cell(row.get(key)) for row in names] for key in headings}
        return frame_as_text(pa.table(cells))
    for name in names:
        if not isinstance(name, str):
            raise OptionError("terms", f"must be a path, or texts, but holds {name!r}")
    others = {SCORE: list(map(_as_cell, terms.values()))} if isinstance(terms, Mapping) else {}
    return TermTable("the list", [name.strip() for name in names], others)


def _as_cell(value: object) -> str:
    return "" if value is None else str(value)


def read_terms(
    document: Document, column: str | None, known: Callable[[list[str]], Collection[str]]
) -> TermTable:
    """Read the column with most names of classes, which `known` picks out of some texts."""
    tables = list(_tables(document))
    meant = _find_terms(tables, known)
    found = meant.keys()

    def hits(rows: Rows, place: int) -> tuple[int, int, bool]:
        cells = [row[place] for row in rows if place < len(row) and row[place] in found]
        terms = {term for cell in cells for term in meant[cell]}
        worth = sum(_WORTH_OF_AN_ID if _IDENTIFIER.search(term) else 1 for term in terms)
        return worth, len(cells), any(row[1:] for row in rows)

    choices = [(rows, index) for rows in tables for index in range(max(map(len, rows), default=1))]
    rows, place = max(choices, key=lambda choice: hits(*choice))
    header, rows = _header_and_body(document, rows, place, found)
    if column is not None:
        if column not in header:
            raise OptionError("column", f"must be one of {', '.join(header)}, not {column!r}")
        place = header.index(column)
    rows = [
        [*(row + [""] * place)[:place], term, *row[place + 1 :]]
        for row in rows
        for cell in row[place : place + 1] or [""]
        for term in meant.get(cell, [cell])
    ]
    cells = [
        [row[index] if index < len(row) else "" for row in rows] for index in range(len(header))
    ]
    terms = cells.pop(place)
    heading = header.pop(place)
    if blank := terms.count(""):
        warn(f"{document.name}: {blank:,} of its rows have no term, and are left out.")
    others = {
        name: [cell for cell, term in zip(values, terms, strict=True) if term]
        for name, values in zip(header, cells, strict=True)
        if any(values) or not name.startswith("column ")
    }
    heading = TERM if heading.startswith("column ") else heading
    return TermTable(document.name, list(filter(None, terms)), others, heading)


def _find_terms(
    tables: list[Rows], known: Callable[[list[str]], Collection[str]]
) -> dict[str, list[str]]:
    """Return the terms of each cell that names a class: itself, or else the ids that it holds."""
    cells = {cell for rows in tables for row in rows for cell in row if cell}
    whole = known(list(cells))
    # A whole line of a table would hold the ids of all its columns.
    split = [rows for rows in tables if any(row[1:] for row in rows)] or tables
    inside = {
        cell: list(dict.fromkeys(_ID_IN_A_CELL.findall(cell))) or [_SET_PREFIX.sub("", cell)]
        for cell in {cell for rows in split for row in rows for cell in row if cell}
        if cell not in whole or len(_ID_IN_A_CELL.findall(cell)) > 1
    }
    parts = set(known(list({term for terms in inside.values() for term in terms} - cells))) | set(
        whole
    )
    return {cell: [cell] for cell in whole} | {
        cell: terms for cell, terms in inside.items() if parts.intersection(terms)
    }


def _tables(document: Document) -> Iterator[Rows]:
    """Yield the rows by each way to split a document. Labels hold commas, so one is by lines."""
    ways = Delimited.ways(document)
    texts = list(ways[0].lines())
    for way in ways:
        if not way.delimiter:
            # R's write.table parts quoted cells by blanks.
            if all(line.count('"') > 2 for line in texts if line.strip()):
                yield [row.cells for row in way.all_rows()]
            continue
        rows = way.all_rows(comments := list[Row]())
        # A comment with tabs in it may be the header.
        rows += (row for row in comments if way.delimiter == "\t" and row.cells[1:])
        # Or it is no table: "acid, fatty" is not the class "acid" and another column.
        if 2 * sum(way.delimiter in texts[row.line - 1] for row in rows) > len(rows):
            yield [row.cells for row in sorted(rows)]
    lines = ["".join(row.cells) for row in replace(ways[0], delimiter=NO_MARK).all_rows()]
    yield [[line] for line in lines]
    # Such as "GO:0006915 0.001", or several ids on a line.
    if all(_IDENTIFIER.search(line.split()[0]) for line in lines):
        words = [re.findall(r"[^\s,;]+", line) for line in lines]
        all_words = [word for line in words for word in line]
        if all(map(_IDENTIFIER.search, all_words)):
            yield [[word] for word in all_words]
        else:
            yield [line.split(maxsplit=1) for line in lines]


def _header_and_body(
    document: Document, rows: Rows, place: int, found: Collection[str]
) -> tuple[list[str], Rows]:
    width = max(map(len, rows), default=1)
    # Titles have one cell.
    start = next((number for number, row in enumerate(rows) if sum(map(bool, row)) > 1), 0)
    # Settings, as PANTHER writes them above its table, end their first cell with a colon.
    while start + 1 < len(rows) and len(rows[start]) < width and rows[start][0].endswith(":"):
        start += 1
    if any(cell in found for row in rows[:start] for cell in row):
        start = 0
    elif start:
        warn(f"{document.name}: took {rows[0][0][:80]!r} for a title. Mark it with # to say so.")
    first, *body = rows[start:] or [[""]]
    # R leaves out the heading of its row names.
    is_short = body and all(len(row) == len(first) + 1 for row in body) and len(first) > 1
    heading = ([""] if is_short else []) + first + [""] * width
    is_named = bool(_HEADING.fullmatch(heading[place].lstrip("# ")))
    if width == 1:
        has_header = is_named and (heading[0] not in found or _are_ids(body, 0))
    else:
        is_data = any(cell in found or re.fullmatch(r"[-+\d.,eE]*\d", cell) for cell in first)
        has_header = is_named or not (is_data or _IDENTIFIER.search(heading[place]))
    has_header |= document.is_frame
    header: list[str] = []
    for number, name in enumerate(heading[:width], 1):
        name = name.lstrip("# ") if has_header and name else f"column {number}"
        header.append(f"{name} {number}" if name in header else name)
    return header, body if has_header else rows[start:]


def _are_ids(rows: Rows, place: int) -> bool:
    return bool(rows) and all(_IDENTIFIER.search(row[place]) for row in rows)
