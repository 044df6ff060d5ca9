"""A table with a row of headings, as we write it or as a spreadsheet saves it again."""

import csv
from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ontopart._util.columns import STRING, Strings, mask
from ontopart._util.tables import unguard_formulas
from ontopart.formats.source.documents import Document

_LINES_BEFORE = 20


def read_table(document: Document, *required: Collection[str]) -> dict[str, Strings] | None:
    """Return a UTF-8 table's columns of text by their headings, in lower case.

    None unless there is a heading from each of the `required` sets.
    """
    offset = 0
    for number, line in enumerate(document.data[: 1 << 16].split(b"\n")[:_LINES_BEFORE], 1):
        offset += len(line) + 1
        for delimiter in "\t,;":
            text = line.decode(errors="replace").lstrip("# ")
            cells = next(csv.reader([text], delimiter=delimiter), [])
            headings = [cell.strip().lower() for cell in cells]
            if all(any(name in headings for name in names) for names in required):
                return _body(document, offset, number, headings, delimiter)
    return None


def _body(
    document: Document, offset: int, line: int, headings: list[str], delimiter: str
) -> dict[str, Strings]:
    names, bad = list(map(str, range(len(headings)))), []

    def judge(row: pyarrow.csv.InvalidRow) -> str:
        if not row.text.strip() or row.text.startswith("#"):
            return "skip"
        bad.append(row)
        return "error"

    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(document.data[offset:] + b"\n"),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=1 << 26),
            pyarrow.csv.ParseOptions(
                delimiter=delimiter, newlines_in_values=True, invalid_row_handler=judge
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, STRING)),
        )
    except pa.ArrowInvalid as error:
        if not bad:
            raise document.error(None, f"cannot read it as a table: {error}") from None
        place = document.data.find(b"\n" + bad[0].text.encode() + b"\n", offset - 1)
        problem = f"this row has {bad[0].actual_columns} cells, and line {line} has {len(names)}"
        raise document.error(document.line_at(place + 1 or len(document.data)), problem) from None
    columns = [column.combine_chunks() for column in table.columns]
    is_filled = np.any([mask(pc.not_equal(column, "")) for column in columns], axis=0)
    # Of two columns with one heading, the first counts.
    pairs = zip(headings[::-1], columns[::-1], strict=True)
    return {heading: unguard_formulas(column.filter(is_filled)) for heading, column in pairs}
