"""Writing rows as TSV or CSV."""

import csv
import io
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TextIO

from ontopart.errors import OutputError
from ontopart.files import saving

_DELIMITERS = {".tsv": "\t", ".csv": ","}
# What a spreadsheet would run as a formula. A signed number is harmless.
_FORMULA = re.compile(r"\s*(?:[=@]|[+-](?![\d.]*$))")

Rows = Iterable[Sequence[object]]


def check_destination(path: str | os.PathLike[str]) -> None:
    """Raise now for a path that could not be saved to after the work is done."""
    path = Path(path)
    if path.suffix.lower() not in _DELIMITERS:
        raise OutputError(f"{path}: the suffix picks the format: {' or '.join(_DELIMITERS)}.")
    if not path.parent.is_dir():
        raise OutputError(f"{path}: there is no folder {path.parent}.")


def save_table(path: str | os.PathLike[str], header: Sequence[str], rows: Rows) -> None:
    check_destination(path)
    with saving(Path(path)) as file, io.TextIOWrapper(file, "utf-8", newline="") as text:
        write_table(text, header, rows, _DELIMITERS[Path(path).suffix.lower()])


def write_table(stream: TextIO, header: Sequence[str], rows: Rows, delimiter: str = "\t") -> None:
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([_cell(value) for value in row] for row in rows)


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        # One row stays one line, for cut and awk.
        text = value if value.isprintable() else re.sub(r"[\t\r\n]+", " ", value)
        return "'" + text if _FORMULA.match(text) else text
    return value
