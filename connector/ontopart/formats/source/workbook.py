"""A sheet of an Excel workbook, as tab-separated text."""

import csv
import io
import math
import re
import zipfile
from dataclasses import replace
from typing import Any

from ontopart.errors import warn
from ontopart.formats.source import compression, limits
from ontopart.formats.source.cells import warn_of_cells
from ontopart.formats.source.documents import Document

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")
# So many letters or digits are far past the limit already, and more would only be slow to read.
_LONGEST_ADDRESS = 18
# A sheet that spans so many cells for each that is filled, and more in all, has a stray one.
_SPAN_PER_FILLED, _SMALL_SPAN = 1000, 2_000_000


def sheet_as_text(document: Document, name: str | None) -> Document:
    """Return the sheet of that `name`, or else the visible one with most rows."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    _check_size(document)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(document.data))
        titles = [
            sheet.name
            for sheet in book.sheets_metadata
            if name or sheet.visible == SheetVisibleEnum.Visible
        ]
        sheets = {title: book.get_sheet_by_name(title) for title in titles}
        sheets = {title: sheet for title, sheet in sheets.items() if sheet.height}
        chosen = name or max(sheets, key=lambda title: sheets[title].height, default="")
        values = sheets[chosen].to_python(skip_empty_area=False) if chosen in sheets else None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in Rust is not an Exception.
        raise document.error(None, f"the workbook is damaged ({error})") from None
    names = ", ".join(map(repr, sheets))
    if values is None:
        problem = f"it has no sheet {name!r} with data. It has {names}" if sheets else "it is empty"
        raise document.error(None, problem)
    if len(sheets) > 1 and not name:
        warn(f"{document.name}: of the sheets {names}, only {chosen!r} is read. See --sheet.")
    warn_of_cells(document, book.sheet_names.index(chosen), values)
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(_rows(sheets[chosen], values))
    return replace(document, data=text.getvalue().encode(), delimiter="\t")


def _rows(sheet: Any, values: list[list[Any]]) -> list[list[str]]:
    rows = [list(map(_text, row)) for row in values]
    # A cell that spans several rows speaks for each of them.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1]:
            row[left : left + 1] = rows[top][left : left + 1]
    return [row if any(row) else [] for row in rows]


def _text(value: object) -> str:
    """Write a cell as text. Excel holds every number as a float, so a whole one loses its ".0"."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _check_size(document: Document) -> None:
    """Raise if a sheet is too large for the parser, which makes room for every cell in its span."""
    archive = compression.open_zip(document.name, document.data)
    for member in archive.namelist():
        if member.endswith(".xml"):
            cells = _FILLED_CELL.findall(compression.read_member(zipfile.Path(archive, member)))
            width, height = _measure_span(cells)
            if width * height > limits.SHEET_CELLS:
                problem = f"a sheet spans {height:,} rows of {width:,} cells. Save it as CSV"
                raise document.error(None, problem)
            if width * height > max(_SPAN_PER_FILLED * len(cells), _SMALL_SPAN):
                stray = b"".join(max(cells, key=lambda cell: math.prod(_measure_span([cell]))))
                problem = f"the cell {stray.decode()} lies far from the rest. Clear it"
                raise document.error(None, problem)


def _measure_span(cells: list[tuple[bytes, bytes]]) -> tuple[int, int]:
    """Return the last column and the last row of some cells, given as letters and digits."""
    width = height = 0
    for letters, digits in cells:
        column = 0
        for letter in letters[:_LONGEST_ADDRESS].upper():
            column = 26 * column + letter - ord("A") + 1
        width, height = max(width, column), max(height, int(digits[:_LONGEST_ADDRESS]))
    return width, height
