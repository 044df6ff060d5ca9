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
    values = list(values)
    try:
        return pa.array(values, STRING)
    except UnicodeEncodeError:
        # JSON and Python can spell half a surrogate pair, which no file or database can take.
        return pa.array([v and v.encode(errors="replace").decode() for v in values], STRING)


def concatenated(arrays: Iterable[Strings]) -> Strings:
    return pa.concat_arrays([strings([]), *arrays])


def lines_of(data: bytes | memoryview) -> Strings:
    """Each line of UTF-8 text, with its line feed. The bytes are not copied."""
    ends = np.flatnonzero(np.frombuffer(data, np.uint8)[:-1] == ord("\n")) + 1
    offsets = np.concatenate(([0], ends, [len(data)]))
    return pa.Array.from_buffers(STRING, ends.size + 1, [None, *map(pa.py_buffer, (offsets, data))])


def joined(*parts: Strings | str, separator: str = "") -> Strings:
    """Row by row."""
    typed = (pa.scalar(p, STRING) if isinstance(p, str) else p for p in (*parts, separator))
    return pc.binary_join_element_wise(*typed)


def split_once(values: Strings, separator: str, *, last: bool = False) -> tuple[Strings, Strings]:
    """What comes before and after the first or last separator. Without one, the second is null."""
    parts = pc.split_pattern(values, separator, max_splits=1, reverse=last)
    starts, pieces = parts.offsets.to_numpy(), parts.values
    return pieces.take(starts[:-1]), pieces.take(pa.array(starts[1:] - 1, mask=np.diff(starts) < 2))


def mask(flags: Any) -> Mask:
    """An Arrow array of booleans, with null as false."""
    return np.asarray(flags.fill_null(False).to_numpy(zero_copy_only=False))


def positions(values: Strings, among: Strings) -> Indices:
    """Where each value is in `among`, or -1."""
    return np.asarray(pc.index_in(values, among).fill_null(-1).to_numpy())


def patched(values: Strings, chosen: Mask, change: Callable[[str], str]) -> Strings:
    """With a Python function applied to the few values that need one."""
    if not chosen.any():
        return values
    changed = strings(map(change, values.filter(chosen).to_pylist()))
    return pc.replace_with_mask(values, pa.array(chosen), changed)


def encoded(values: Any) -> tuple[Indices, list[Any]]:
    """Each value's position among the distinct ones, and those."""
    found = values.dictionary_encode(null_encoding="encode")
    return found.indices.to_numpy(), found.dictionary.to_pylist()


def rows_with(keys: Indices, wanted: Indices) -> Indices:
    """Where the sorted `keys` hold each of those wanted, in turn."""
    wanted = wanted.astype(keys.dtype)  # Or NumPy would convert all the keys.
    starts = np.searchsorted(keys, wanted)
    counts = np.searchsorted(keys, wanted, "right") - starts
    offsets = np.repeat(starts - np.cumsum(counts) + counts, counts)
    return np.asarray(offsets + np.arange(offsets.size))


def slices(size: int, length: int = _ROWS_AT_ONCE) -> Iterator[slice]:
    return (slice(start, min(start + length, size)) for start in range(0, size, length))


def rows_of(*columns: Any) -> Iterator[tuple[Any, ...]]:
    """Arrow or NumPy columns as Python's values, of which only some exist at a time."""
    for part in slices(len(columns[0])):
        yield from zip(*(column[part].tolist() for column in columns), strict=True)


def in_threads(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """For work that is mostly Arrow's, which lets go of the GIL."""
    with ThreadPoolExecutor(min(usable_cores(), _MOST_THREADS)) as pool:
        return list(pool.map(function, items))


def release_memory() -> None:
    """Arrow and glibc each keep what was freed for their own later use: 650 MB after NCBITaxon."""
    pa.default_memory_pool().release_unused()
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
