"""A reference alignment, in the OAEI's Alignment format or in SSSOM."""

import csv
import os
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree

from ontopart.formats.owl.rdf import escape_iri
from ontopart.formats.source.decoding import as_utf8
from ontopart.formats.source.documents import Document, open_source
from ontopart.formats.source.safe_xml import check_xml, plain_xml
from ontopart.model.vocabulary import expand_obo_id

_EQUAL = ("=", "equivalence", "skos:exactmatch", "owl:equivalentclass", "owl:equivalentproperty")
_PREFIX = re.compile(r"""^"?#\s+["']*([\w.-]+)["']*:\s+["']*([^\s"]*[^\s"'])""", re.MULTILINE)


class Reference(NamedTuple):
    name: str
    equal: set[tuple[str, str]]
    unsure: set[tuple[str, str]]
    """Marked ?, and so neither right nor wrong."""


def read_reference(source: str | os.PathLike[str]) -> Reference:
    """Relations other than equivalence are left out."""
    document = as_utf8(open_source(source), None)
    reference = Reference(document.name, set(), set())
    is_xml = document.data.lstrip().startswith(b"<")
    for one, other, relation in (_cells if is_xml else _rows)(document):
        if relation == "?" or relation.lower() in _EQUAL:
            pairs = reference.unsure if relation == "?" else reference.equal
            pairs.add((escape_iri(one), escape_iri(other)))
    if not reference.equal:
        raise document.error(None, "it holds no equivalence, as Alignment RDF or SSSOM")
    return reference


def _cells(document: Document) -> Iterator[tuple[str, str, str]]:
    document, _ = plain_xml(document)
    check_xml(document, depth_matters=True)
    try:
        root = ElementTree.fromstring(document.data)
    except ElementTree.ParseError as error:
        raise document.error(error.position[0], "the XML uses a prefix that it lacks") from None
    for cell in root.iterfind(".//{*}Cell"):
        one, other = (
            next((v for e in cell.iterfind(f"{{*}}entity{n}") for v in e.attrib.values()), "")
            for n in (1, 2)
        )
        if one and other:
            yield one, other, cell.findtext("{*}relation", "=").strip()


def _rows(document: Document) -> Iterator[tuple[str, str, str]]:
    text = document.data.decode()
    prefixes = dict(_PREFIX.findall(text))
    lines = [line for line in text.split("\n") if line.strip(' \t"')[:1] not in "#"]
    start = next((at for at, line in enumerate(lines) if "subject_id" in line), len(lines))
    delimiter = next((mark for mark in "\t;," if mark in "".join(lines[start : start + 1])), "\t")
    try:
        for row in csv.DictReader(lines[start:], delimiter=delimiter, restval=""):
            ends = [row.get(f"{end}_id", "").strip() for end in ("subject", "object")]
            if all(ends) and not row.get("predicate_modifier"):
                one, other = (expand_obo_id(end, prefixes) for end in ends)
                yield one, other, row.get("predicate_id", "=").strip()
    except csv.Error as error:
        raise document.error(None, f"cannot read it as a table: {error}") from None
