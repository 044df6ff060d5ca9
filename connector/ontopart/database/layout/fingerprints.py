"""Which classes a write-back put in each cluster, so that those that users move can be told.

A fingerprint is Base64 of the CRC-32 of each class's id, in four bytes with the lowest first.
"""

import binascii
import zlib
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pyarrow as pa

from flowcluster.arrays import Longs
from ontopart._util.columns import Mask, Strings, slices

_SUM_BYTES = 4


def fingerprints(ids: Strings, numbers: Longs, is_left_out: Mask | None) -> list[str]:
    """Return each cluster's fingerprint, given the number of each class's cluster."""
    kept = np.arange(numbers.size) if is_left_out is None else np.flatnonzero(~is_left_out)
    data = _sums(ids)[kept[np.argsort(numbers[kept], kind="stable")]].tobytes()
    ends = _SUM_BYTES * np.cumsum(np.bincount(numbers[kept], minlength=numbers.max() + 1))
    bounds = pairwise([0, *ends.tolist()])
    return [binascii.b2a_base64(data[start:end], newline=False).decode() for start, end in bounds]


def were_written(ids: Strings, numbers: Longs, stored: Sequence[str]) -> Mask:
    """Tell for each class whether it is in the fingerprint of the cluster that it is in now."""
    data = list(map(binascii.a2b_base64, stored))
    owners = np.repeat(np.arange(len(data)), [len(sums) // _SUM_BYTES for sums in data])
    known = owners << 32 | np.frombuffer(b"".join(data), "<u4")
    return np.isin(numbers << 32 | _sums(ids), known)


def is_valid(fingerprint: object) -> bool:
    """Tell whether a stored value can be a fingerprint."""
    try:
        return (
            isinstance(fingerprint, str) and len(binascii.a2b_base64(fingerprint)) % _SUM_BYTES == 0
        )
    except ValueError:
        return False


def _sums(ids: Strings) -> np.ndarray[tuple[int], np.dtype[np.uint32]]:
    data, sums = ids.cast(pa.large_binary()), np.empty(len(ids), "<u4")
    for part in slices(sums.size):
        sums[part] = list(map(zlib.crc32, data[part].to_pylist()))
    return sums
