"""Pickling with arrays in few bytes, since every byte is copied many times on its way."""

import io
import pickle
from typing import Any

import numpy as np
from numpy.typing import NDArray

_FEWEST_TO_SHRINK = 256


def pack(content: Any) -> bytes:
    """Return what `unpack` makes the content of again."""
    packed = io.BytesIO()
    _Packer(packed, protocol=5).dump(content)
    return packed.getvalue()


def unpack(cell: Any) -> Any:
    """Read the content of one cell of an Arrow array."""
    return pickle.loads(cell.as_buffer())


class _Packer(pickle.Pickler):
    def reducer_override(self, content: Any) -> Any:
        if type(content) is not np.ndarray or content.ndim > 1 or content.size < _FEWEST_TO_SHRINK:
            return NotImplemented
        if content.dtype.kind == "i":
            return _shrink_integers(content)
        return _shrink_runs(content) if content.dtype.kind == "f" else NotImplemented


def _shrink_integers(values: NDArray[Any]) -> Any:
    """Write sorted integers as their steps, and small ones in two bytes."""
    if (values[1:] >= values[:-1]).all():
        steps = np.diff(values)
        return _add_up, (values[0], steps.astype(np.min_scalar_type(steps.max())))
    if values.min() >= 0 and values.max() < 1 << 16:
        return np.asarray, (values.astype(np.uint16), values.dtype)
    return NotImplemented


def _shrink_runs(values: NDArray[Any]) -> Any:
    """Write each run of equal numbers once, if that halves them. Most edges weigh the same."""
    begins_a_run = np.append(True, values[1:] != values[:-1])
    if 2 * np.count_nonzero(begins_a_run) > values.size:
        return NotImplemented
    starts = np.flatnonzero(begins_a_run)
    return _repeat, (np.append(starts, values.size), values[starts].tobytes(), values.dtype)


def _add_up(first: Any, steps: NDArray[Any]) -> NDArray[Any]:
    values = np.empty(steps.size + 1, first.dtype)
    values[0], values[1:] = first, steps
    return np.cumsum(values, out=values)


def _repeat(starts: NDArray[Any], values: bytes, dtype: Any) -> NDArray[Any]:
    return np.repeat(np.frombuffer(values, dtype), np.diff(starts))
