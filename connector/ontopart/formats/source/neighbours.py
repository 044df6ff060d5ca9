"""Where a document's imports and contexts may be found without the network."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit
from xml.etree import ElementTree

from ontopart._util.network import is_url
from ontopart.formats.source.decoding import as_utf8
from ontopart.formats.source.documents import (
    CATALOG,
    ONTOLOGY_SUFFIXES,
    Place,
    bare_name,
    open_file,
)
from ontopart.formats.source.safe_xml import check_xml, plain_xml

# An ontology's header comes first, after the prefixes.
_HEADER_BYTES = 1 << 16


def comparable(iri: str) -> str:
    """An ontology's IRI without what people vary: http or https, a file suffix, a last # or /."""
    path = re.sub(r"^https?://", "", iri).rstrip("#/")
    stem, suffix = posixpath.splitext(path)
    return stem if suffix in ONTOLOGY_SUFFIXES else path


def catalogued(folder: Place, iri: str) -> str | None:
    """Where the folder's XML catalog, as Protégé and ROBOT write it, says that an IRI is."""
    if not (folder / CATALOG).is_file():
        return None
    catalog, _ = plain_xml(as_utf8(open_file(folder / CATALOG), None))
    check_xml(catalog, depth_matters=True)
    try:
        entries = [entry.attrib for entry in ElementTree.fromstring(catalog.data).iter()]
    except ElementTree.ParseError as error:
        raise catalog.error(error.position[0], "the XML is broken") from None
    for entry in entries:
        if "uri" in entry and entry.get("name", "").rstrip("#/") == iri.rstrip("#/"):
            return entry["uri"]
    for entry in entries:
        if (start := entry.get("uriStartString")) and iri.startswith(start):
            return entry.get("rewritePrefix", "") + iri.removeprefix(start)
    return None


def referenced_file(folder: Place, reference: str) -> Place | None:
    """The file that a relative reference or a file: IRI names, if it is there."""
    if is_url(reference):
        return None
    is_file_iri = reference.startswith("file:")
    path = urlsplit(reference).path if is_file_iri else reference
    place: Place
    if isinstance(folder, zipfile.Path):
        inside = posixpath.normpath(posixpath.join(folder.at, unquote(path))).lstrip("/")
        place = zipfile.Path(folder.root, inside)
    else:
        from urllib.request import url2pathname

        place = folder / url2pathname(path)
    return place if _is_file(place) else None


def namesakes(folder: Place, iri: str) -> list[Place]:
    """The neighbours that are named like the IRI's last segment; an exact match first."""
    name = bare_name(unquote(iri.rstrip("#")))
    stem = name.stem if name.suffix in ONTOLOGY_SUFFIXES else name.name
    found = [place for place in _neighbours(folder) if bare_name(place.name).stem == stem]
    return sorted(found, key=lambda place: bare_name(place.name) != name)


def mentioning(folder: Place, iri: str) -> Iterator[Place]:
    """The neighbours whose first lines hold the IRI."""
    wanted = comparable(iri).encode()
    for place in _neighbours(folder):
        try:
            with place.open("rb") as file:
                header = file.read(_HEADER_BYTES)
        except (OSError, RuntimeError, zipfile.BadZipFile):
            continue
        if wanted in header:
            yield place


def _neighbours(folder: Place) -> Iterator[Place]:
    for parent in (folder, folder / "imports"):
        try:
            places: list[Place] = sorted(parent.iterdir(), key=lambda place: place.name)
        except (OSError, ValueError):
            continue
        for place in places:
            suffix = bare_name(place.name).suffix.lower()
            if suffix in ONTOLOGY_SUFFIXES and place.name != CATALOG and _is_file(place):
                yield place


def _is_file(place: Place) -> bool:
    try:
        return place.is_file() if isinstance(place, Path) else place.exists() and place.is_file()
    except (OSError, ValueError):
        return False
