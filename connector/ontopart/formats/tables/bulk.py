"""Some columns of a table of millions of rows."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ontopart._util.columns import STRING, Strings, mask, strings
from ontopart.formats.omissions import Omissions
from ontopart.formats.tables.delimited import Table

_ROWS_AT_ONCE = 100_000
_BYTES_AT_ONCE = 1 << 23
_LIKE_A_COMMENT = r"^\s*[#%!`]"


def read_columns(
    table: Table, places: Sequence[int], omissions: Omissions, width: int = 0
) -> list[Any]:
    """Return the cells that `Table.rows` gives in those places, as Arrow's dictionary arrays.

    It is quick if the rows are plain. A row with no cell in any of the places may be left out.
    """
    parts = _read_by_arrow(table, places, width) or _read_by_row(table, places, omissions, width)
    columns = []
    while parts:
        columns.append(pa.chunked_array(parts.pop(0), STRING).dictionary_encode().combine_chunks())
    return columns


def _read_by_arrow(table: Table, places: Sequence[int], width: int) -> list[list[Strings]] | None:
    """Return each column in parts, unless a row is a comment or the header, or has an odd width."""
    text, body, is_frame = table.text, table.body, table.document.is_frame
    width = max(width, len(table.headings))
    has_titles = any(row.line < table.line for row in text.sample)
    if not (text.delimiter and body) or has_titles or any(len(row.cells) > width for row in body):
        return None
    start = 0
    for _ in range(body[0].line - 1):
        start = text.data.index(b"\n", start) + 1
    has_quotes = text.has_quotes and text.data.find(b'"', start) >= 0
    # Looking for a stray quote takes longer than all the rest, and we write none.
    if has_quotes and not (is_frame or text.is_verbatim) and text.has_stray_quotes:
        return None
    names = [f"f{place}" for place in places]
    parts: list[list[Strings]] = [[] for _ in places]
    try:
        for batch in pyarrow.csv.open_csv(
            pa.BufferReader(pa.py_buffer(text.data)[start:]),
            pyarrow.csv.ReadOptions(autogenerate_column_names=True, block_size=_BYTES_AT_ONCE),
            pyarrow.csv.ParseOptions(
                delimiter=text.delimiter,
                quote_char=has_quotes and '"',
                newlines_in_values=has_quotes,
            ),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(["f0", *names], STRING),
                include_columns=list({"f0", *names}),
            ),
        ):
            if not is_frame and _is_irregular(batch, table.headings, has_quotes):
                return None
            for column, name in zip(parts, names, strict=True):
                cells = batch[name]
                column.append(cells if text.is_verbatim else pc.utf8_trim_whitespace(cells))
    except (pa.ArrowInvalid, pa.ArrowKeyError):
        return None
    return parts


def _is_irregular(batch: Any, headings: list[str], has_quotes: bool) -> bool:
    """Tell whether Arrow has read a comment or the header as a row, or a quote as a character."""
    tests = [pc.match_substring_regex(batch["f0"], _LIKE_A_COMMENT)]
    tests += (pc.equal(batch["f0"], heading) for heading in headings[:1])
    tests += (pc.starts_with(column, ' "') for column in batch.columns if has_quotes)
    return any(mask(test).any() for test in tests)


def _read_by_row(
    table: Table, places: Sequence[int], omissions: Omissions, width: int
) -> list[list[Strings]]:
    rows = table.rows(omissions, width)
    parts: list[list[Strings]] = [[] for _ in places]
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        for column, place in zip(parts, places, strict=True):
            column.append(strings(row.cells[place] for row in batch))
    return parts
