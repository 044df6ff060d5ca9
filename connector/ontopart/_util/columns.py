"""Arrow arrays of text, and the few operations on them that every reader needs."""

import ctypes
import platform
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from scipy import sparse

from flowcluster.runtime.workers import usable_cores

# A pyarrow.LargeStringArray. pyarrow ships no type information.
Strings: TypeAlias = Any
Indices: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_THREADS = 8
STRING = pa.large_string()
_ROWS_AT_ONCE = 50_000


def strings(values: Iterable[str | None]) -> Strings:
    """Return texts as an Arrow array, with None as null."""
    values = list(values)
    try:
        return pa.array(values, STRING)
    except UnicodeEncodeError:
        # JSON and Python can spell half a surrogate pair, which no file or database can take.
        return pa.array(
            [text and text.encode(errors="replace").decode() for text in values], STRING
        )


def concatenate(arrays: Iterable[Strings]) -> Strings:
    """Put arrays of text end to end."""
    return pa.concat_arrays([strings([]), *arrays])


def lines_of(data: bytes | memoryview) -> Strings:
    """Split UTF-8 text into lines that keep their line feeds, without copying the bytes."""
    ends = np.flatnonzero(np.frombuffer(data, np.uint8)[:-1] == ord("\n")) + 1
    offsets = np.concatenate(([0], ends, [len(data)]))
    return pa.Array.from_buffers(STRING, ends.size + 1, [None, *map(pa.py_buffer, (offsets, data))])


def join_columns(*parts: Strings | str, separator: str = "") -> Strings:
    """Join columns and fixed texts, row by row."""
    typed = (
        pa.scalar(part, STRING) if isinstance(part, str) else part for part in (*parts, separator)
    )
    return pc.binary_join_element_wise(*typed)


def split_once(values: Strings, separator: str, *, last: bool = False) -> tuple[Strings, Strings]:
    """Split each text at its first or last separator.

    The second column is null for a text that has no separator.
    """
    parts = pc.split_pattern(values, separator, max_splits=1, reverse=last)
    starts, pieces = parts.offsets.to_numpy(), parts.values
    return pieces.take(starts[:-1]), pieces.take(pa.array(starts[1:] - 1, mask=np.diff(starts) < 2))


def mask(flags: Any) -> Mask:
    """Turn an Arrow array of booleans into a NumPy one, with null as false."""
    return np.asarray(flags.fill_null(fill_value=False).to_numpy(zero_copy_only=False))


def positions(values: Strings, among: Strings) -> Indices:
    """Return where each value is in `among`, or -1."""
    return np.asarray(pc.index_in(values, among).fill_null(-1).to_numpy())


def patch(values: Strings, chosen: Mask, change: Callable[[str], str]) -> Strings:
    """Apply a Python function to the few chosen values, and keep the rest."""
    if not chosen.any():
        return values
    changed = strings(map(change, values.filter(chosen).to_pylist()))
    return pc.replace_with_mask(values, pa.array(chosen), changed)


def encode_distinct(values: Any) -> tuple[Indices, list[Any]]:
    """Return each value's position among the distinct values, and those values."""
    found = values.dictionary_encode(null_encoding="encode")
    return found.indices.to_numpy(), found.dictionary.to_pylist()


def rows_with(keys: Indices, wanted: Indices) -> Indices:
    """Return the rows at which the sorted `keys` hold each wanted key, in turn."""
    wanted = wanted.astype(keys.dtype)  # Or NumPy would convert all the keys.
    starts = np.searchsorted(keys, wanted)
    counts = np.searchsorted(keys, wanted, "right") - starts
    offsets = np.repeat(starts - np.cumsum(counts) + counts, counts)
    return np.asarray(offsets + np.arange(offsets.size))


def incidence(rows: Indices, columns: Indices, shape: tuple[int, int]) -> Any:
    """Return a SciPy CSR array of booleans, which is true in those cells."""
    return sparse.csr_array((np.ones(rows.size, bool), (rows, columns)), shape)


def slices(size: int, length: int = _ROWS_AT_ONCE) -> Iterator[slice]:
    """Cut so many rows into slices of at most `length`."""
    return (slice(start, min(start + length, size)) for start in range(0, size, length))


def rows_of(*columns: Any) -> Iterator[tuple[Any, ...]]:
    """Yield the rows of Arrow or NumPy columns as Python values, a slice at a time."""
    for part in slices(len(columns[0])):
        yield from zip(*(column[part].tolist() for column in columns), strict=True)


def map_in_threads(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Map a function in threads, which pays when its work is Arrow's and so frees the GIL."""
    with ThreadPoolExecutor(min(usable_cores(), _MOST_THREADS)) as pool:
        return list(pool.map(function, items))


def release_memory() -> None:
    """Give freed memory back to the system.

    Arrow and glibc each keep it for their own later use: 650 MB after NCBITaxon.
    """
    pa.default_memory_pool().release_unused()
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
