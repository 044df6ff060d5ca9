"""A table in memory, such as a DataFrame, as the text that the readers of tables take."""

import os
from typing import Any, TypeAlias

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ontopart._util.columns import STRING, Strings, strings
from ontopart.errors import SourceError
from ontopart.formats.source.documents import Document

# A DataFrame of pandas, Spark or Polars, or a pyarrow.Table.
Frame: TypeAlias = Any

_NAME = "the table"


def is_frame(value: object) -> bool:
    """Tell whether a value is a table in memory."""
    is_table = hasattr(type(value), "__arrow_c_stream__") or hasattr(type(value), "toArrow")
    return is_table and hasattr(value, "columns") and not isinstance(value, str | os.PathLike)


def frame_as_text(frame: Frame) -> Document:
    """Return a table as tab-separated text, with bars between the values of a list."""
    if hasattr(type(frame), "toArrow"):
        frame = frame.toArrow()
    if hasattr(type(frame), "reset_index"):
        # A column of pandas may mix types, which Arrow would refuse whole.
        frame = frame.reset_index(drop=not any(frame.index.names), allow_duplicates=True)
        named = [(str(name), _from_pandas(column)) for name, column in frame.items()]
    else:
        table = pa.table(frame)
        named = list(zip(table.column_names, table.columns, strict=True))
    names = [name for name, _ in named]
    text = pa.BufferOutputStream()
    pyarrow.csv.write_csv(
        pa.table([_as_text(*pair) for pair in named], names=names),
        text,
        pyarrow.csv.WriteOptions(delimiter="\t"),
    )
    return Document(_NAME, text.getvalue().to_pybytes(), "", delimiter="\t", is_frame=True)


def _from_pandas(column: Any) -> Any:
    try:
        return pa.array(column, from_pandas=True)
    except (pa.ArrowInvalid, pa.ArrowTypeError):
        values = zip(column, column.isna(), strict=True)
        return strings(None if is_absent else _spell(value) for value, is_absent in values)


def _spell(value: object) -> str:
    return "|".join(map(str, value)) if isinstance(value, list | tuple | set) else str(value)


def _as_text(name: str, column: Any) -> Strings:
    try:
        if pa.types.is_list(column.type) or pa.types.is_large_list(column.type):
            return pc.binary_join(column.cast(pa.large_list(STRING)), pa.scalar("|", STRING))
        return column.cast(STRING)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        problem = f"its column {name!r} holds {column.type}, which is not text. Leave it out"
        raise SourceError.at(_NAME, None, problem) from None
