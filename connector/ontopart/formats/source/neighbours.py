"""Where a document's imports and contexts may be found without the network."""

import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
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
_IRI = re.compile(r"""\b[a-z]{3,5}:[^\s<>"']+""")
_XML_BASE = "{http://www.w3.org/XML/1998/namespace}base"


def comparable(iri: str) -> str:
    """Remove what people vary in an ontology's IRI: http or https, a suffix, a last # or /."""
    path = re.sub(r"^https?://", "", iri).rstrip("#/")
    stem, suffix = posixpath.splitext(path)
    return stem if suffix in ONTOLOGY_SUFFIXES else path


class Folder:
    """What is in a folder, looked through only once."""

    def __init__(self, place: Place) -> None:
        """Take a folder, which is not read until it is asked about."""
        self.place = place

    def catalogued(self, iri: str) -> str | None:
        """Return where the XML catalog, as Protégé and ROBOT write it, says that an IRI is."""
        exact, prefixes = self._catalog
        if found := exact.get(iri.rstrip("#/")):
            return found
        start = max(
            (prefix for prefix in prefixes if iri.startswith(prefix)), key=len, default=None
        )
        return start and prefixes[start] + iri.removeprefix(start)

    def namesakes(self, iri: str) -> list[Place]:
        """Return the files named like the IRI's last segment, with an exact match first."""
        name = bare_name(unquote(iri.rstrip("#")))
        found = self._by_stem.get(name.stem if name.suffix in ONTOLOGY_SUFFIXES else name.name, [])
        return sorted(found, key=lambda place: bare_name(place.name) != name)

    def mentioning(self, iri: str) -> list[Place]:
        """Return the files whose first lines hold the IRI."""
        return self._by_mention.get(comparable(iri), [])

    @cached_property
    def _catalog(self) -> tuple[dict[str, str], dict[str, str]]:
        """The catalog's addresses for whole IRIs, and those for the starts of IRIs."""
        exact, prefixes = dict[str, str](), dict[str, str]()
        if not (self.place / CATALOG).is_file():
            return exact, prefixes
        catalog, _ = plain_xml(as_utf8(open_file(self.place / CATALOG), None))
        check_xml(catalog, depth_matters=True)
        try:
            waiting = [(ElementTree.fromstring(catalog.data), "")]
        except ElementTree.ParseError as error:
            raise catalog.error(error.position[0], "the XML is broken") from None
        while waiting:
            entry, base = waiting.pop()
            base = _resolve(base, entry.get(_XML_BASE, ""))
            if (name := entry.get("name") or entry.get("systemId")) and "uri" in entry.attrib:
                exact.setdefault(name.rstrip("#/"), _resolve(base, entry.attrib["uri"]))
            elif start := entry.get("uriStartString") or entry.get("systemIdStartString"):
                prefixes.setdefault(start, _resolve(base, entry.get("rewritePrefix", "")))
            waiting += ((child, base) for child in reversed(entry))
        return exact, prefixes

    @cached_property
    def _by_stem(self) -> dict[str, list[Place]]:
        found = defaultdict(list)
        for place in _neighbours(self.place):
            found[bare_name(place.name).stem].append(place)
        return found

    @cached_property
    def _by_mention(self) -> dict[str, list[Place]]:
        found = defaultdict(list)
        for place in chain(*self._by_stem.values()):
            try:
                with place.open("rb") as file:
                    header = file.read(_HEADER_BYTES).decode(errors="replace")
            except (OSError, RuntimeError, zipfile.BadZipFile):
                continue
            for iri in set(map(comparable, _IRI.findall(header))):
                found[iri].append(place)
        return found


def _resolve(base: str, reference: str) -> str:
    """Resolve a reference against a base, keeping the leading .. that urljoin would drop."""
    if not reference or re.match(r"[A-Za-z][\w+.-]*:|/", reference):
        return reference or base
    return base[: base.rfind("/") + 1] + reference


def referenced_file(folder: Place, reference: str) -> Place | None:
    """Return the file that a relative reference or a file: IRI names, if it is there."""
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
