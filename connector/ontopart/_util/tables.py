"""Writing columns or rows as TSV or CSV."""

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, TextIO

import pyarrow as pa
import pyarrow.compute as pc

from ontopart._util.columns import (
    STRING,
    Strings,
    join_columns,
    map_in_threads,
    mask,
    patch,
    slices,
    strings,
)
from ontopart._util.files import TOPIC_SUFFIXES, check_destination, saving_text

# What a spreadsheet would run as a formula. A signed number is harmless. One that has the
# guarding apostrophe already gets another, so that it reads back as it was.
_FORMULA = re.compile(r"'*\s*(?:[=@]|[+-](?![\d.,]*(?:\d[eE][+-]?\d+)?$))")
NOT_IN_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")

_PARTS_AT_ONCE = 8

# By name: Arrow arrays, NumPy arrays or lists.
Columns = Mapping[str, Any]


def columns_of(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Columns:
    """Turn rows into columns, named by the header."""
    all_rows = list(rows)
    return {name: [row[place] for row in all_rows] for place, name in enumerate(header)}


def save_table(path: Path, columns: Columns) -> None:
    """Save columns as CSV if the path ends in .csv, and else as TSV."""
    with saving_text(path) as text:
        write_table(text, columns, "," if path.suffix.lower() == ".csv" else "\t")


def save_table_or_json(
    path: Path, columns: Callable[[], Columns], summary: Callable[[], object]
) -> None:
    """Save a result's summary if the path ends in .json, and else its columns."""
    if check_destination(path, TOPIC_SUFFIXES) != ".json":
        save_table(path, columns())
        return
    with saving_text(path) as text:
        json.dump(summary(), text, ensure_ascii=False)


def write_table(stream: TextIO, columns: Columns, delimiter: str = "\t") -> None:
    """Write a header and the rows, so that a spreadsheet takes every text as text."""
    stream.write(delimiter.join(_format_cell(delimiter, name) for name in columns) + "\n")

    def text_of(part: slice) -> str:
        lines = join_columns(
            *(_format_column(column[part], delimiter) for column in columns.values()),
            separator=delimiter,
        )
        whole = pa.LargeListArray.from_arrays([0, len(lines)], lines)
        return str(pc.binary_join(whole, pa.scalar("\n", STRING))[0].as_py()) + "\n"

    parts = slices(len(next(iter(columns.values()))))
    while batch := list(islice(parts, _PARTS_AT_ONCE)):
        stream.writelines(map_in_threads(text_of, batch))


def one_line(text: str) -> str:
    """Replace tabs and line breaks, so that one row stays one line for cut and awk."""
    return text if text.isprintable() else re.sub(r"[\t\r\n]+", " ", text)


def _format_column(column: Any, delimiter: str) -> Strings:
    values = pa.array(column) if not isinstance(column, pa.Array) else column
    if pa.types.is_floating(values.type):
        return strings(map(str, column))  # Arrow would write 1.0 as 1.
    texts = values.cast(STRING).fill_null("")
    if pa.types.is_integer(values.type) or pa.types.is_boolean(values.type):
        return texts
    is_doubtful = mask(pc.match_substring_regex(texts, rf'^\W|[\t\r\n"{delimiter}]'))
    return patch(texts, is_doubtful, partial(_format_cell, delimiter))


def _format_cell(delimiter: str, value: str) -> str:
    text = one_line(value)
    text = "'" + text if _FORMULA.match(text) else text
    return '"' + text.replace('"', '""') + '"' if '"' in text or delimiter in text else text


def unguard_formulas(cells: Strings) -> Strings:
    """Remove the apostrophe that keeps a spreadsheet from running a text as a formula."""
    is_marked = mask(pc.starts_with(cells, "'"))
    return patch(cells, is_marked, lambda cell: cell[1:] if _FORMULA.match(cell, 1) else cell)
