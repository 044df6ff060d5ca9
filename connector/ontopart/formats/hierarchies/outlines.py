"""Outlines, in which each row is below the last one that is less deep.

A row's depth shows in how far its name is indented, or is a number in a column of its own.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ontopart.formats.tables.contents import Column
from ontopart.formats.tables.delimited import Delimited, Row, Table, mostly
from ontopart.formats.tables.layouts import OUTLINE, Fit, Roles

# Blanks, the lines that `tree` draws, and bullets or dashes as ICD-11 and WordPress repeat them.
_INDENT = re.compile(r"(?:[\s│├└─]|[|`]?[-*•\u2013\u2014]+(?=\s)|\|(?=\s))*")
_DEPTH_HEADING = re.compile(r"\w*(?:depth|level|lvl|indent|tier)")
_DEPTH = re.compile(r"\d{1,3}(?:\.0)?")
# What is in settings, code or further cells, and hardly in a name.
_NOT_A_NAME = re.compile(r"[\t:={}]|\s\d[\d.]*$")
# Two kinds of rows in any order would pass for an outline.
_LEAST_DEPTHS = 3


def fit_indented_lines(text: Delimited) -> Fit | None:
    """Return a text as an outline, if it is names, one a line, indented below their parents."""
    table = Table(text.by_lines().without_quotes())
    lines = [line for _, (line,) in _unstripped(table).body]
    names = [_INDENT.sub("", line, count=1) for line in lines]
    has_cells = mostly(re.search(r"[,;]\S", name) for name in names)
    is_plain = not has_cells and not any(map(_NOT_A_NAME.search, names))
    return Fit(table, OUTLINE, {"outline": [0]}) if is_plain and _are_indented(lines) else None


def find_outline(table: Table, columns: list[Column]) -> Roles | None:
    """Find a column of names that are indented, or one of depths beside a column of names."""
    named = [place for place, each in enumerate(columns) if each.has_names and each.is_varied]
    rows = _unstripped(table).sample if table.text.delimiter else []
    for place in named:
        if _are_indented([name for row in rows for name in row[place : place + 1] if name]):
            return {"outline": [place]}
    for place, (name, column) in enumerate(zip(table.names, columns, strict=False)):
        if named and _DEPTH_HEADING.fullmatch(name) and _are_depths(column.cells):
            return {"depth": [place]}
    return None


def follow_outline(table: Table, rows: list[Row], roles: Roles) -> Iterator[tuple[str, ...]]:
    """Yield for each row the names from the top down to its own, or none if it has no name."""
    above = list[tuple[int, str]]()
    read = _read_indents if "outline" in roles else _read_depths
    for depth, name in read(table, rows, roles):
        if name:
            above = [*(each for each in above if each[0] < depth), (depth, name)]
        yield tuple(each for _, each in above if name)


def _read_indents(table: Table, rows: list[Row], roles: Roles) -> Iterator[tuple[int, str]]:
    place, unstripped = roles["outline"][0], dict(_unstripped(table).text.rows())
    for line, cells in rows:
        name = _INDENT.sub("", cells[place], count=1)
        yield _measure_indent(unstripped[line][place]) if name else 0, name


def _read_depths(table: Table, rows: list[Row], roles: Roles) -> Iterator[tuple[int, str]]:
    for line, cells in rows:
        depth, name = cells[roles["depth"][0]], cells[(roles.get("label") or roles["id"])[0]]
        if name and not _DEPTH.fullmatch(depth):
            raise table.document.error(line, f"the depth {depth[:80]!r} is no whole number")
        yield int(float(depth)) if name else 0, name


def _unstripped(table: Table) -> Table:
    return replace(table, text=replace(table.text, is_verbatim=True))


def _measure_indent(name: str) -> int:
    return len(name) - len(_INDENT.sub("", name, count=1))


def _are_indented(names: list[str]) -> bool:
    """Tell whether none of some names is indented less than the first, and half are more."""
    indents = list(map(_measure_indent, names))
    deeper = sum(indent > indents[0] for indent in indents)
    return 2 * deeper >= len(indents) > 2 and indents[0] == min(indents)


def _are_depths(cells: Sequence[str]) -> bool:
    """Tell whether numbers begin at the top, go down one step at a time, and come up again."""
    depths = [int(float(cell)) for cell in cells if _DEPTH.fullmatch(cell)]
    # The reader names any cell that is no depth.
    if 2 * len(depths) <= len(cells) or len(set(depths)) < _LEAST_DEPTHS:
        return False
    # Rows that are sorted by their depth never come up, and do not show their parents.
    steps = {depth - before for before, depth in pairwise(depths)}
    return depths[0] == min(depths) and min(steps) < 0 and max(steps) == 1
