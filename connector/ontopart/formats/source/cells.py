"""Cells of a workbook whose value is not what their reader sees."""

import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from posixpath import basename
from typing import Any
from xml.etree import ElementTree

from ontopart.errors import warn
from ontopart.formats.source import compression
from ontopart.formats.source.documents import Document

# A spreadsheet keeps this many digits of a number.
_EXACT_DIGITS = 15
_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_ATTRIBUTE = re.compile(rb"""\b([rst])=["'](\w+)""")
_VALUE = re.compile(rb"<(?:\w+:)?[vt][^>/]*>([^<]+)")
_AS_TEXT = "Format the column as text, and enter them again"


def warn_of_cells(document: Document, sheet: int, values: list[list[Any]]) -> None:
    """Warn of each kind of doubtful cell in the sheet with that number, which has those values."""
    found = defaultdict(list)
    for problem, cell in (*_doubt_stored(document, sheet), *_doubt_dates(values)):
        found[problem].append(cell)
    for problem, cells in found.items():
        warn(f"{document.name}: {problem.format(f'{len(cells):,}, first {cells[0]}')}.")


def _doubt_stored(document: Document, sheet: int) -> Iterator[tuple[str, str]]:
    archive = compression.open_zip(document.name, document.data)
    parts = {basename(name): zipfile.Path(archive, name) for name in archive.namelist()}

    def elements(part: str, path: str) -> list[ElementTree.Element]:
        return ElementTree.fromstring(compression.read_member(parts[part])).findall(path)

    try:
        keys = elements("workbook.xml", ".//{*}sheet")[sheet].attrib.values()
        (link,) = (each for each in elements("workbook.xml.rels", "*") if each.get("Id") in keys)
        xml = compression.read_member(parts[basename(link.attrib["Target"])])
        styles = elements("styles.xml", "{*}cellXfs/*") if "styles.xml" in parts else []
    except (LookupError, ValueError, ElementTree.ParseError):
        return  # It is a binary workbook, whose cells cannot be looked at in this way.
    formats = {str(number): style.get("numFmtId") for number, style in enumerate(styles)}
    seen: dict[tuple[str, bytes], str | None] = {}
    for opening, content in _CELL.findall(xml):
        cell = {key.decode(): text.decode() for key, text in _ATTRIBUTE.findall(opening)}
        address, kind, value = cell.get("r", "?"), cell.get("t", "n"), _VALUE.search(content)
        if kind == "e" or (kind == "n" and not value and re.search(rb"<(?:\w+:)?f\b", content)):
            yield "cells with an error, or a formula with no saved value, are blank: {}", address
        elif kind == "n" and value:
            format_ = formats.get(cell.get("s", "0"))
            if seen.setdefault((address.rstrip("0123456789"), value[1]), format_) != format_:
                yield f"numbers that differ only in their format are one: {{}}. {_AS_TEXT}", address
            if re.fullmatch(rb"\d{16,}|\d(?:\.\d+)?[eE]\+?(?:1[5-9]|[2-9]\d)", value[1]):
                problem = f"numbers of over {_EXACT_DIGITS} digits have lost their last ones"
                yield f"{problem}: {{}}. {_AS_TEXT}", address


def _doubt_dates(values: list[list[Any]]) -> Iterator[tuple[str, str]]:
    """Yield the dates in columns of names, since a spreadsheet makes one of the gene MARCH1."""
    for place, column in enumerate(zip(*values, strict=True), 1):
        # The first text is its heading.
        if sum(isinstance(cell, str) and cell != "" for cell in column) > 1:
            for row in (row for row, cell in enumerate(column, 1) if isinstance(cell, date)):
                problem = f"dates stand among names, and may have been names: {{}}. {_AS_TEXT}"
                yield problem, f"in row {row} of column {place}"
