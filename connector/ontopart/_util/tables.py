"""Writing rows as TSV or CSV."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TextIO

from ontopart._util.files import saving_text

# What a spreadsheet would run as a formula. A signed number is harmless.
_FORMULA = re.compile(r"\s*(?:[=@]|[+-](?![\d.]*$))")

Rows = Iterable[Sequence[object]]


def save_table(path: Path, header: Sequence[str], rows: Rows) -> None:
    with saving_text(path) as text:
        write_table(text, header, rows, "," if path.suffix.lower() == ".csv" else "\t")


def write_table(stream: TextIO, header: Sequence[str], rows: Rows, delimiter: str = "\t") -> None:
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([_cell(value) for value in row] for row in rows)


def one_line(text: str) -> str:
    """So that one row stays one line, for cut and awk."""
    return text if text.isprintable() else re.sub(r"[\t\r\n]+", " ", text)


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        text = one_line(value)
        return "'" + text if _FORMULA.match(text) else text
    return value
