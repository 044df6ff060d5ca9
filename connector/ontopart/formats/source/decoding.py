"""From text as people save it to UTF-8 with plain line ends."""

import codecs
import os
import re
from array import array
from dataclasses import replace

import pyarrow as pa

from ontopart.errors import warn
from ontopart.formats.source.documents import Document, is_workbook, open_source
from ontopart.formats.source.workbook import sheet_as_text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?(\s+encoding\s*=\s*["']([\w.-]+)["'])""")
_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"
# A binary file shows a zero byte this early.
_SNIFFED_BYTES = 4096
_TAR_MARK_AT = 257


# In Windows-1252, what shows another code page: a run of bytes, or a symbol inside a word.
_NOT_WESTERN = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{4}|[\xc2-\xdf][\x80-\xbf](?<!\xdf[\x85-\x97\xa0\xab\xbb])"
    rb"(?<![\xc4-\xdd][\x85\x92\x94\xa0\xbb])|[\xe0-\xef][\x80-\xbf]{2}(?<!\xa0\xbb)"
    rb"|[a-z][\x80\x82-\x8c\x8e\x98\x9b\x9f\xa1-\xac\xaf\xb1\xb3\xb6\xb8\xb9\xbc-\xbf][a-z]"
)


def open_text(source: "str | os.PathLike[str]", encoding: str | None) -> Document:
    """Open a file that goes with a job, trying UTF-8 first as `encoding` may be another's."""
    document = open_source(source)
    return as_utf8(document, None if _is_utf8(document.data) else encoding)


def as_utf8(document: Document, encoding: str | None, sheet: str | None = None) -> Document:
    """Return a document as UTF-8 with plain line ends. A workbook gives one of its sheets."""
    if is_workbook(document.name, document.data):
        document, encoding = sheet_as_text(document, sheet), "utf-8"
    if document.data.startswith(_OLD_OFFICE_MARK):
        raise document.error(None, "this is an old or locked office file. Save it as .xlsx or CSV")
    encoding = _marked_encoding(document.data) or encoding or _declared_encoding(document.data)
    data = _transcode(document, encoding)
    while data.startswith(codecs.BOM_UTF8):
        data = data.removeprefix(codecs.BOM_UTF8)
    if b"\r" in data:
        data = re.sub(rb"\r+\n|\r", b"\n", data)
    if declared := _XML_ENCODING.match(data):
        data = data[: declared.start(1)] + data[declared.end(1) :]
    # Old DOS editors end a file with Ctrl-Z.
    return replace(document, data=data.removesuffix(b"\x1a"))


def _transcode(document: Document, known_encoding: str | None) -> bytes:
    """Turn a document's bytes into UTF-8. If no encoding is known, try UTF-8 and then cp1252."""
    data, encoding = document.data, known_encoding or "utf-8"
    # A label may hold one, but then the first line is text and all of it is UTF-8.
    zero = data.find(b"\x00", 0, _SNIFFED_BYTES)
    is_binary = zero >= 0 and not (b"\n" in data[:zero] and _is_utf8(data) and b"\0\0" not in data)
    if is_binary and not encoding.startswith(("utf-16", "utf-32")):
        if data[_TAR_MARK_AT:].startswith(b"ustar"):
            raise document.error(None, "this is a tar archive. Unpack it, and name a file in it")
        raise document.error(None, "this is a binary file, not an ontology or a graph")
    if encoding == "utf-8" and _is_utf8(data):
        return data
    try:
        return data.decode(encoding).encode()
    except LookupError:
        raise document.error(1, f"the encoding {encoding} is unknown. Give --encoding") from None
    except UnicodeDecodeError as error:
        line = document.line_at(error.start)
        problem = f"the byte 0x{data[error.start]:02X} is not valid {encoding}"
    if known_encoding or _NOT_WESTERN.search(data):
        advice = "Save the file as UTF-8, or name its encoding, as in --encoding cp1251"
        raise document.error(line, f"{problem}. {advice}")
    warn(
        f"{document.name}, line {line}: {problem}, so it is read as Windows-1252 "
        "(cp1252). See --encoding."
    )
    return data.decode("cp1252").encode()


def _is_utf8(data: bytes) -> bool:
    """Check UTF-8 without decoding it, which could take four times a large file's size."""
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
