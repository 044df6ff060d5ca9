"""Getting the bytes of a source: from a file, a URL or standard input, unpacked."""

import os
import re
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, TypeAlias, Union
from urllib.parse import quote, unquote, urlsplit

from ontopart._util.network import DownloadError, download, is_url, without_credentials
from ontopart._util.progress import progress
from ontopart.errors import SourceError
from ontopart.formats.source import compression, limits

if TYPE_CHECKING:
    import pandas
    import pyspark.sql
    import rdflib

Source: TypeAlias = Union[
    str, "os.PathLike[str]", "rdflib.Graph", "pandas.DataFrame", "pyspark.sql.DataFrame"
]
# A file or folder on disk, or inside a zip archive.
Place: TypeAlias = Path | zipfile.Path

STANDARD_INPUT = "-"
ONTOLOGY_SUFFIXES = frozenset(
    ".owl .rdf .rdfs .xml .ttl .n3 .nt .nq .trig .jsonld .json .owx .ofn .omn .obo .skos".split()
)
CATALOG = "catalog-v001.xml"
_ACCEPT = "application/rdf+xml, text/turtle;q=0.9, application/ld+json;q=0.8, */*;q=0.1"
_MOST_MEMBERS_LISTED = 10


@dataclass(frozen=True)
class Document:
    """The bytes of one source, and where they came from."""

    name: str
    """What messages call it."""
    data: bytes
    base: str
    """The IRI that relative IRIs start from."""
    folder: Place | None = None
    """Where its neighbours are."""
    delimiter: str | None = None
    """What separates its cells, if it is known to be a table."""
    is_frame: bool = False
    """Whether it was a table in memory, so that its first row is the header, and none a comment."""

    @property
    def suffix(self) -> str:
        """The suffix of its name in lower case, before any such as .gz."""
        return bare_name(self.name).suffix.lower()

    def error(self, line: int | None, problem: str) -> SourceError:
        """Return an error that names this document, and the line if one is known."""
        return SourceError.at(self.name, line, problem)

    def line_at(self, offset: int) -> int:
        """Return the number of the line that holds a byte, counting from 1."""
        return self.data.count(b"\n", 0, offset) + 1


def bare_name(name: str) -> PurePosixPath:
    """Return a file's name without its folder, and without a suffix such as .gz."""
    path = PurePosixPath(name.replace("\\", "/").rstrip("/").rpartition("/")[2])
    return PurePosixPath(path.stem) if path.suffix.lower() in compression.SUFFIXES else path


def default_name(source: Source | Document) -> str | None:
    """Return the stem of a file or URL. Any other source has no name."""
    if not isinstance(source, str | os.PathLike) or source == STANDARD_INPUT:
        return None
    location = os.fspath(source)
    return bare_name(unquote(urlsplit(location).path) if is_url(location) else location).stem


def open_source(source: "str | os.PathLike[str]") -> Document:
    """Read and unpack a file, a URL, or standard input."""
    if source == STANDARD_INPUT:
        return _unpack(Document("standard input", sys.stdin.buffer.read(), "file:///stdin"))
    if isinstance(source, str) and is_url(source):
        return open_url(source)
    if isinstance(source, str) and source.startswith("db:"):
        raise SourceError.at(source, None, "this is an ontology in the database, not a file")
    return open_file(Path(source).expanduser())


def open_file(place: Place) -> Document:
    """Read and unpack a file on disk or in an archive."""
    name = str(place)
    if isinstance(place, zipfile.Path):
        data = compression.read_member(place)
        folder = zipfile.Path(place.root, place.at[: place.at.rfind("/") + 1])
        return _unpack(Document(name, data, f"file:///{quote(place.at)}", folder))
    try:
        data = place.read_bytes()
    except FileNotFoundError:
        raise SourceError.at(name, None, "there is no such file") from None
    except OSError as error:
        cause = "it is a folder" if place.is_dir() else error.strerror
        raise SourceError.at(name, None, f"cannot read it: {cause}") from None
    return _unpack(Document(name, data, place.resolve().as_uri(), place.parent))


def open_url(url: str, accept: str = _ACCEPT) -> Document:
    """Download and unpack a URL."""
    name, data = without_credentials(url), bytearray()
    try:
        with download(url, accept) as reply, progress("Downloading", reply.size) as advance:
            for chunk in reply.chunks:
                data += chunk
                advance(len(chunk))
                if len(data) > limits.DECOMPRESSED_BYTES:
                    raise DownloadError(f"it is above {limits.DECOMPRESSED_BYTES >> 30} GiB")
    except DownloadError as error:
        raise SourceError.at(name, None, f"cannot download it: {error}") from None
    return _unpack(Document(name, bytes(data), without_credentials(reply.url)))


def all_beside(document: Document, pattern: str) -> Iterator[Document]:
    """Open each file in a document's folder whose name fits the pattern, in any case."""
    try:
        places: list[Place] = list(document.folder.iterdir()) if document.folder else []
    except OSError:
        return
    for place in sorted(places, key=lambda entry: entry.name):
        if re.fullmatch(pattern, place.name, re.IGNORECASE) and place.is_file():
            yield open_file(place)


def is_workbook(name: str, data: bytes) -> bool:
    """Tell whether data is an Excel workbook."""
    return (
        compression.is_zip(data)
        and "xl/workbook.xml" in compression.open_zip(name, data).namelist()
    )


def _unpack(document: Document) -> Document:
    data = compression.decompress(document.name, document.data)
    if not compression.is_zip(data) or is_workbook(document.name, data):
        return Document(document.name, data, document.base, document.folder)
    if isinstance(document.folder, zipfile.Path):
        raise document.error(None, "this is an archive inside an archive. Unpack it first")
    return open_file(_main_member(document, compression.open_zip(document.name, data)))


def _main_member(document: Document, archive: zipfile.ZipFile) -> zipfile.Path:
    """Choose the file of an archive that is meant to be read."""
    names = [
        name
        for name in archive.namelist()
        if not name.endswith(("/", CATALOG))
        and not name.startswith("__MACOSX")
        and not bare_name(name).name.startswith(".")
    ]
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise document.error(None, "this is an office file. Save a spreadsheet as .xlsx or CSV")
    ontologies = [name for name in names if bare_name(name).suffix.lower() in ONTOLOGY_SUFFIXES]
    # The main file of a SNOMED CT release, or of a KGX graph.
    edges = [
        name for name in names if re.search(r"sct2_Relationship_[A-Z]*Snapshot|edges\.[tc]sv", name)
    ]
    # Such a release may have its metadata beside it as JSON.
    ontologies = [name for name in ontologies if not (edges and name.endswith(".json"))]
    candidates = ontologies or edges or names
    stem = bare_name(document.name).stem
    for choice in (
        candidates,
        [name for name in candidates if bare_name(name).stem == stem],
        [name for name in candidates if "/" not in name],
    ):
        if len(choice) == 1:
            return zipfile.Path(archive, choice[0])
    held = ", ".join(sorted(candidates)[:_MOST_MEMBERS_LISTED]) or "nothing"
    raise document.error(
        None, f"cannot tell which file of the archive to read. It holds {held}. Unpack it first"
    )
