"""Hierarchies that show in a table's cells, and not in its headings: paths, codes and outlines."""

import re
from collections.abc import Collection
from itertools import islice, pairwise

from ontopart.formats.tables.delimited import Delimited, Table
from ontopart.formats.tables.roles import Roles

# What parts the names of a path. Without blanks, a slash or a bar is as often part of a name.
PATH_MARK = re.compile(r"\s*(?<![-=<])>+(?!=)\s*|\s+[/»›]\s+")  # noqa: RUF001
_PATH = re.compile(r"[^\W\d][^<>]*?\s[>/»›]\s\S|^[^\W\d][^<>=-]*>[^\W\d]")  # noqa: RUF001
# As in Google's product taxonomy.
ID_BEFORE_PATH = re.compile(r"(\d+)\s[-\u2013\u2014]\s(.*)")
_CODE = re.compile(r"[A-Za-z]{0,5}[\d.]*[\w.-]*")
_ROWS_FOR_CODES = 2000
# At least this share of the codes must follow the one before them in order.
_IN_ORDER = 0.9


def column_of_paths(rows: list[list[str]]) -> int | None:
    """Return the place of a column in which a third of the cells or more are paths."""
    for place in range(max(map(len, rows), default=0)):
        cells = [row[place] for row in rows if place < len(row) and row[place]]
        paths = [PATH_MARK.split(_without_id(cell)) for cell in cells if _PATH.search(cell)]
        # Paths share their beginnings, which names that merely hold a slash do not.
        starts = [path[0] for path in paths]
        is_shared = len(set(starts)) < len(starts) or set(starts) & set(map(_without_id, cells))
        if is_shared and 3 * len(paths) >= len(cells):
            return place
    return None


def roles_of_codes(table: Table) -> Roles | None:
    """Find a column of codes that begin with their parents' codes, and one of names beside it."""
    below = (row.cells for row in table.text.rows() if row.line > table.line)
    rows = [cells for cells in islice(below, _ROWS_FOR_CODES) if cells[1:]]
    columns = list(zip(*rows, strict=False))
    for place, codes in enumerate(columns):
        for other in (*range(place + 1, len(columns)), *range(place)):
            if _are_names(columns[other], codes) and _are_nested_codes(codes):
                return {"code": [place], "label": [other]}
    return None


def parent_code(code: str, codes: Collection[str]) -> str | None:
    """Return the longest other code that a code begins with. In 1.10, the 10 is one number."""
    is_dotted = re.fullmatch(r"\d+(?:\.\d+)+\.?", code) and not re.search(
        r"(?:^|\.)0\d|^\d{3}", code
    )
    for end in range(len(code) - 1, 0, -1):
        if code[:end] in codes and not (is_dotted and code[end - 1 : end + 1].isdigit()):
            return code[:end]
    return None


def is_outline(text: Delimited) -> bool:
    """Tell whether a text is names, one a line, that are indented below their parents."""
    lines = [line.rstrip() for line in islice(text.lines(), 50) if line.strip() and line[0] != "#"]
    depths = [len(line) - len(line.lstrip()) for line in lines]
    is_plain = not any(re.search(r"[\t:={}]|\s\d[\d.]*$", line.strip()) for line in lines)
    return is_plain and depths[:1] == [0] and 2 * sum(map(bool, depths)) >= len(depths) > 2


def _without_id(cell: str) -> str:
    return found[2] if (found := ID_BEFORE_PATH.fullmatch(cell)) else cell


def _are_names(cells: tuple[str, ...], codes: tuple[str, ...]) -> bool:
    worded = sum(bool(re.search(r"[^\W\d_]{3}|[^\x00-\u024f]", cell)) for cell in cells)
    return 2 * min(worded, len(set(cells))) > len(cells) and set(cells).isdisjoint(codes)


def _are_nested_codes(codes: tuple[str, ...]) -> bool:
    known = set(codes)
    if len(known) < len(codes) or not all(map(_CODE.fullmatch, codes)):
        return False
    # The serial number 10 begins with 1 too.
    numbers = {
        int(found[1]) for code in codes if (found := re.fullmatch(r"\D*([1-9]\d{0,17})", code))
    }
    if len(numbers) == len(codes) and sum(n + 1 in numbers for n in numbers) >= len(codes) - 2 > 2:
        return False
    in_order = sum(one < other or "." in one + other for one, other in pairwise(codes))
    nested = sum(parent_code(code, known) is not None for code in codes)
    has_digits = 2 * sum(any(map(str.isdigit, code)) for code in codes) >= len(codes)
    return has_digits and 2 * nested >= len(codes) and in_order >= _IN_ORDER * (len(codes) - 1)
