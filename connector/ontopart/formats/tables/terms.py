"""A list of terms: one a line, or a column of a table such as an enrichment result."""

import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import pyarrow as pa

from flowcluster import OptionError
from ontopart._util.progress import log
from ontopart.errors import warn
from ontopart.formats.source.decoding import open_text
from ontopart.formats.source.documents import Document
from ontopart.formats.source.frames import Frame, frame_as_text, is_frame
from ontopart.formats.tables.delimited import Delimited, Row, Table
from ontopart.formats.tables.layouts import IDENTIFIER, TERMS, Fit, find_header_above, is_heading
from ontopart.model.ontology import Reading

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
# Picks out the texts that name classes.
Known: TypeAlias = Callable[[list[str]], Collection[str]]

_ID_IN_A_CELL = re.compile(r"(?<![A-Za-z\d])[A-Za-z]+:\d{3,}(?!\w)")
# A CURIE with a number, or an OBO IRI, which a cell shows to be a term without the ontology.
TERM_ID = re.compile(rf"(?!ID:){_ID_IN_A_CELL.pattern}|https?://\S+/obo/[A-Za-z]+_\d+")
# As MSigDB names its sets.
_SET_PREFIX = re.compile(r"^(?:GO(?:BP|CC|MF)?|HP)_(?=[A-Z\d_]*[A-Z])")
# A column of ids is surer than one of names, which may be those of another ontology's terms.
_WORTH_OF_AN_ID = 3


class TermTable(NamedTuple):
    """The names in a list of terms, with whatever else its rows hold."""

    source: str
    terms: list[str]
    others: dict[str, list[str]]
    """The other columns, by their headings."""
    heading: str = TERM
    reading: Reading = Reading(TERMS.name)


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


def read_terms(document: Document, column: str | None, known: Known) -> TermTable:
    """Read the column with most names of classes, which `known` picks out of some texts."""
    tables = list(_split_every_way(document))
    meant = _find_terms([rows for _, rows in tables], known)

    def count_hits(rows: list[Row], place: int) -> tuple[int, int, bool]:
        cells = [cell for row in rows for cell in row.cells[place : place + 1] if cell in meant]
        terms = {term for cell in cells for term in meant[cell]}
        worth = sum(_WORTH_OF_AN_ID if IDENTIFIER.search(term) else 1 for term in terms)
        return worth, len(cells), any(row.cells[1:] for row in rows)

    choices = [(way, rows, place) for way, rows in tables for place in range(_width_of(rows))]
    way, rows, place = max(choices, key=lambda choice: count_hits(*choice[1:]))
    table = _find_header(way, rows, meant)
    if rows and rows[0].line < table.line:
        title = rows[0].cells[0][:80]
        warn(f"{document.name}: took {title!r} for a title. Mark it with # to say so.")
    header = _name_columns(table, _width_of(rows))
    if column is not None:
        if column not in header:
            raise OptionError("column", f"must be one of {', '.join(header)}, not {column!r}")
        place = header.index(column)
    elif sum(count_hits(rows, other)[0] > 0 for other in range(len(header))) > 1:
        log.info("%s: read as %s: term=%s", document.name, TERMS.name, header[place])
    body = [[*cells, *[""] * len(header)] for line, cells in rows if line > table.line]
    if blank := sum(not cells[place] for cells in body):
        warn(f"{document.name}: {blank:,} of its rows have no term, and are left out.")
    named = (row for row in body if row[place])
    listed = [(term, row) for row in named for term in meant.get(row[place], [row[place]])]
    others = {
        name: [row[other] for _, row in listed]
        for other, name in enumerate(header)
        if other != place and (any(row[other] for row in body) or not name.startswith("column "))
    }
    heading = TERM if header[place].startswith("column ") else header[place]
    reading = Fit(table, TERMS, {"term": [place]}).reading
    return TermTable(document.name, [term for term, _ in listed], others, heading, reading)


def split_terms(cell: str) -> list[str]:
    """Return the ids in a cell that holds nothing else, or else the names between its bars."""
    parts = re.findall(r"[^\s,;|]+", cell)
    if all(map(IDENTIFIER.fullmatch, parts)):
        return parts
    return [part.strip() for part in cell.split("|") if part.strip()]


def _width_of(rows: list[Row]) -> int:
    return max((len(row.cells) for row in rows), default=1)


def _find_terms(tables: list[list[Row]], known: Known) -> dict[str, list[str]]:
    """Return the terms of each cell that names a class: itself, or else the ids that it holds."""
    cells = {cell for rows in tables for row in rows for cell in row.cells if cell}
    whole = known(list(cells))
    # A whole line of a table would hold the ids of all its columns.
    split = [rows for rows in tables if _width_of(rows) > 1] or tables
    inside = {
        cell: list(dict.fromkeys(_ID_IN_A_CELL.findall(cell))) or [_SET_PREFIX.sub("", cell)]
        for cell in {cell for rows in split for row in rows for cell in row.cells if cell}
        if cell not in whole or len(_ID_IN_A_CELL.findall(cell)) > 1
    }
    parts = {*whole, *known(list({term for terms in inside.values() for term in terms} - cells))}
    return {cell: [cell] for cell in whole} | {
        cell: terms for cell, terms in inside.items() if parts.intersection(terms)
    }


def _split_every_way(document: Document) -> Iterator[tuple[Delimited, list[Row]]]:
    """Yield each way to split a document, with its rows. Labels hold commas, so one is by lines."""
    ways = Delimited.ways(document)
    by_lines = ways[0].by_lines().lenient()
    lines = ["".join(row.cells) for row in by_lines.rows()]
    # R's write.table parts quoted cells by blanks.
    is_from_r = all(line.count('"') > 2 for line in lines)
    for way in (way.lenient() for way in ways if way.delimiter or is_from_r):
        rows = list(way.rows())
        # Or it is no table: "acid, fatty" is not the class "acid" and another column.
        marked = sum((way.delimiter or " ") in line for line in lines)
        if document.is_frame or 2 * marked > len(rows):
            yield way, rows
    yield by_lines, list(by_lines.rows())
    # Such as several ids on a line, or "GO:0006915 0.001".
    words = [word for line in lines for word in re.findall(r"[^\s,;]+", line)]
    if all(map(IDENTIFIER.match, words)):
        by_words = replace(by_lines, data="\n".join(words).encode())
        yield by_words, list(by_words.rows())
    elif all(map(IDENTIFIER.match, lines)) and (coded := ways[0].by_leading_codes()):
        yield coded, list(coded.rows())


def _find_header(way: Delimited, rows: list[Row], found: Collection[str]) -> Table:
    if _width_of(rows) > 1 or way.document.is_frame or not rows:
        return find_header_above(way, TERMS, found)
    # A lone column's heading may be a class's name too, and then shows by standing over ids.
    first, below = rows[0].cells[0], [row.cells[0] for row in rows[1:]]
    is_apart = first not in found or (bool(below) and all(map(IDENTIFIER.match, below)))
    is_header = is_apart and len(first.split()) <= 2 and is_heading(first, TERMS)
    return Table(way, *rows[0]) if is_header else Table(way)


def _name_columns(table: Table, width: int) -> list[str]:
    """Return a distinct heading for each column."""
    header: list[str] = []
    for number, name in enumerate([*table.headings, *[""] * width][:width], 1):
        name = name or f"column {number}"
        header.append(f"{name} {number}" if name in header else name)
    return header
