"""From text as people save it to UTF-8 with plain line ends. No code page is ever guessed."""

import codecs
import re
from array import array
from dataclasses import replace

import pyarrow as pa

from ontopart.formats.source.documents import Document

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?(\s+encoding\s*=\s*["']([\w.-]+)["'])""")


def as_utf8(document: Document, encoding: str | None) -> Document:
    data = document.data
    encoding = _marked_encoding(data) or encoding or _declared_encoding(data) or "utf-8"
    if b"\x00" in data[:4096] and not encoding.startswith(("utf-16", "utf-32")):
        raise document.error(None, "this is a binary file, not an ontology or a graph")
    try:
        if encoding != "utf-8":
            data = data.decode(encoding).encode()
        elif not _is_utf8(data):
            data.decode()
    except LookupError:
        raise document.error(1, f"the encoding {encoding} is unknown. Give --encoding") from None
    except UnicodeDecodeError as error:
        raise document.error(
            document.line_at(error.start),
            f"the byte 0x{data[error.start]:02X} is not valid {encoding}. Save the file as "
            "UTF-8, or name its encoding, as in --encoding cp1252",
        ) from None
    while data.startswith(codecs.BOM_UTF8):
        data = data.removeprefix(codecs.BOM_UTF8)
    if b"\r" in data:
        data = re.sub(rb"\r+\n|\r", b"\n", data)
    if declared := _XML_ENCODING.match(data):
        data = data[: declared.start(1)] + data[declared.end(1) :]
    # Old DOS editors end a file with Ctrl-Z.
    return replace(document, data=data.removesuffix(b"\x1a"))


def _is_utf8(data: bytes) -> bool:
    """Decoding a large file just to check it could take four times its size."""
    offsets = pa.py_buffer(array("q", [0, len(data)]))
    try:
        pa.Array.from_buffers(pa.large_string(), 1, [None, offsets, pa.py_buffer(data)]).validate(
            full=True
        )
    except pa.ArrowInvalid:
        return False
    return True


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if re.match(rb"([^\0]\0){3}", data):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){3}", data) else None


def _declared_encoding(data: bytes) -> str | None:
    declared = _XML_ENCODING.match(data)
    encoding = declared[2].decode().lower() if declared else None
    # A declaration that can be read as ASCII is wrong to say UTF-16.
    return None if encoding and encoding.startswith("utf") else encoding
