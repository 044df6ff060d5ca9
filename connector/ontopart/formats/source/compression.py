"""Unpacking gzip, bzip2, xz and zip, which are told by content, within limits."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from typing import Any

from ontopart.errors import SourceError
from ontopart.formats.source import limits

SUFFIXES = frozenset({".gz", ".bz2", ".xz", ".zip"})
_OPENERS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
# RuntimeError is how zipfile refuses an encrypted member or an unknown method.
_DAMAGE = (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_CHUNK_BYTES = 4 << 20


def decompress(name: str, data: bytes) -> bytes:
    """Unpack data that is one compressed stream. Any other is returned as it is."""
    for magic, opener in _OPENERS.items():
        if re.match(magic, data):
            return _read_within_limits(name, len(data), opener, io.BytesIO(data))
    return data


def is_zip(data: bytes) -> bool:
    """Tell whether data begins as a zip archive does."""
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_zip(name: str, data: bytes) -> zipfile.ZipFile:
    """Open a zip archive in memory, under a name for messages."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _DAMAGE as error:
        raise _damaged(name, error) from None
    archive.filename = name
    return archive


def read_member(member: zipfile.Path) -> bytes:
    """Unpack one file of an archive."""
    packed = member.root.getinfo(member.at).compress_size
    return _read_within_limits(str(member), packed, member.root.open, member.at)


def _read_within_limits(name: str, packed: int, opener: Callable[[Any], Any], what: Any) -> bytes:
    limit = min(
        max(packed * limits.COMPRESSION_RATIO, limits.FREE_DECOMPRESSED_BYTES),
        limits.DECOMPRESSED_BYTES,
    )
    unpacked = io.BytesIO()
    try:
        with opener(what) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                unpacked.write(chunk)
                if unpacked.tell() > limit:
                    raise SourceError.at(
                        name,
                        None,
                        f"it unpacks to more than {limit >> 20:,} MiB, the limit for an archive "
                        "of its size. If you trust it, unpack it yourself",
                    )
    except _DAMAGE as error:
        raise _damaged(name, error) from None
    return unpacked.getvalue()


def _damaged(name: str, error: Exception) -> SourceError:
    return SourceError.at(name, None, f"the archive is damaged or cut short ({error})")
