"""Mappings that a file states, in the OAEI's Alignment format or in SSSOM."""

import os
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from ontopart._util.progress import log
from ontopart.errors import warn
from ontopart.formats.omissions import Omissions
from ontopart.formats.owl.rdf import escape_iri
from ontopart.formats.source.decoding import as_utf8, open_text
from ontopart.formats.source.documents import Document, open_file, open_source
from ontopart.formats.source.safe_xml import check_xml, plain_xml
from ontopart.formats.tables.delimited import Delimited, Table
from ontopart.formats.tables.layouts import VERDICTS, Fit, find_layout
from ontopart.model.ontology import Reading
from ontopart.model.verdicts import Predicate, Verdict, verdict_on
from ontopart.model.vocabulary import OBO, OWL, RDFS, SKOS, expand_obo_id, local_name

SSSOM = "https://w3id.org/sssom/"
# Stands for the counterpart of an entity that has none.
NO_TERM = SSSOM + "NoTermFound"
_BUILT_IN = {"obo": OBO, "owl": OWL, "rdfs": RDFS, "skos": SKOS, "sssom": SSSOM}
# Relations by their local names, in lower case.
_EQUAL = ("=", "equivalence", "exactmatch", "equivalentclass", "equivalentproperty", "sameas")
_PREDICATES: dict[str, Predicate] = {
    **dict.fromkeys(_EQUAL, "exact"),
    **dict.fromkeys(("<", "broadmatch", "subclassof", "subpropertyof"), "broad"),
    **dict.fromkeys((">", "narrowmatch"), "narrow"),
}
_DISJOINT = "%"
_ALIGNMENT = re.compile(rb"(?s)<(?:\w+:)?Alignment[\s>].*<(?:\w+:)?entity1[\s>]")
_SNIFFED_BYTES = 16384
_CURIE_MAP = re.compile(r"(?ms)^( *)curie_map *:(.*?)(?=^\1[\w\"']|\Z)")
_SET_SOURCE = re.compile(r"""(?m)^ *((?:subject|object)_source) *: *["']?([^\s"']+)""")
_ROW_IN_A_CELL = re.compile(r"\n.*(?:\t.*\t|[,;] ?(?:skos|owl|rdfs):\w+[,;])")
_PREFIX = re.compile(r"""([\w.-]+)["']* *:\s+["']*([^\s"{},]*[^\s"'{},])""")


class Stated(NamedTuple):
    """A verdict that a file gives on a pair of IRIs, of which one may be NO_TERM."""

    pair: tuple[str, str]
    verdict: Verdict
    searched: str = ""
    """The ontology in which no term was found, if the file says."""


class Reference(NamedTuple):
    """The pairs of IRIs that a file of mappings judges."""

    name: str
    verdicts: set[Stated]
    unsure: set[tuple[str, str]]
    """The pairs marked ?, which are neither right nor wrong."""

    @property
    def equal(self) -> set[tuple[str, str]]:
        """The pairs that are the same."""
        return {row.pair for row in self.verdicts if row.verdict == "exact"}


class _Row(NamedTuple):
    one: str
    other: str
    relation: str
    is_denied: bool = False
    searched: str = ""


def read_reference(source: str | os.PathLike[str]) -> Reference:
    """Read a reference alignment, which must hold an equivalence."""
    document = as_utf8(open_source(source), None)
    if not (reference := read_mappings(document)).equal:
        raise document.error(None, "it holds no equivalence, as Alignment RDF or SSSOM")
    return reference


def read_verdicts(source: str | os.PathLike[str], encoding: str | None = None) -> Reference:
    """Read a curator's verdicts, which may only deny, or say nothing yet."""
    return read_mappings(open_text(source, encoding))


def find_reading(document: Document) -> Reading | None:
    """Return how a text is read, if it plainly holds mappings."""
    if document.data.lstrip().startswith(b"<"):
        is_alignment = _ALIGNMENT.search(document.data[:_SNIFFED_BYTES])
        return Reading("the Alignment format") if is_alignment else None
    fit = find_layout(Delimited.ways(document), VERDICTS)
    return fit.reading if fit and {"predicate", "object"} <= fit.roles.keys() else None


def read_mappings(document: Document) -> Reference:
    """Read what a text in either format says of pairs of entities."""
    reference, others = Reference(document.name, set(), set()), Counter[str]()
    is_xml, incomplete = document.data.lstrip().startswith(b"<"), []
    for number, row in enumerate((_alignment_rows if is_xml else _sssom_rows)(document), 1):
        pair = escape_iri(row.one), escape_iri(row.other)
        relation = local_name(row.relation).lower()
        if not all(pair):
            incomplete.append(number)
        elif relation in _EQUAL and NO_TERM in pair and not row.is_denied:
            reference.verdicts.add(Stated(pair, "not exact", row.searched))
        elif relation in _PREDICATES and NO_TERM not in pair:
            verdict = verdict_on(_PREDICATES[relation], is_accepted=not row.is_denied)
            reference.verdicts.add(Stated(pair, verdict))
        elif relation == _DISJOINT:
            reference.verdicts.add(Stated(pair, "not exact"))
        elif relation == "?":
            reference.unsure.add(pair)
        else:
            others[f"Not {row.relation}" if row.is_denied else row.relation] += 1
    if incomplete:
        warn(
            f"{document.name}: mappings that are not between two named entities are left out: "
            f"{len(incomplete):,}. The first is number {incomplete[0]:,}."
        )
    if others:
        counts = ", ".join(
            f"{count:,} of {relation!r}" for relation, count in others.most_common(5)
        )
        log.warning(
            "%s: rows that say nothing of equivalence are left out: %s.", document.name, counts
        )
    return reference


def _alignment_rows(document: Document) -> Iterator[_Row]:
    document, _ = plain_xml(document)
    check_xml(document, depth_matters=True)
    try:
        root = ElementTree.fromstring(document.data)
    except ElementTree.ParseError as error:
        raise document.error(error.position[0], "the XML uses a prefix that it lacks") from None
    if not any(element.tag.endswith(("Alignment", "Cell")) for element in root.iter()):
        raise document.error(None, "it holds no equivalence, as Alignment RDF or SSSOM")
    for cell in root.iterfind(".//{*}Cell"):
        one, other = (_entity(cell.find(f"{{*}}entity{side}")) for side in (1, 2))
        yield _Row(one, other, cell.findtext("{*}relation", "=").strip())


def _entity(element: ElementTree.Element | None) -> str:
    """Return the IRI of a cell's entity, which EDOAL names in an element of its own."""
    for holder in () if element is None else (element, *element[:1]):
        for key, value in holder.attrib.items():
            if key.endswith(("resource", "about")):
                return value
    return ""


def _sssom_rows(document: Document) -> Iterator[_Row]:
    fit, omissions = _find_sssom(document), Omissions(document.name)
    metadata = _metadata_beside(document) + _embedded_metadata(fit.table)
    prefixes, of_the_set = _BUILT_IN | _prefixes(metadata), dict(_SET_SOURCE.findall(metadata))
    defaults = of_the_set | ({} if "predicate" in fit.roles else {"predicate": "="})
    width = 0
    for line, cells in fit.table.tolerant().text.rows():
        if any(map(_ROW_IN_A_CELL.search, cells)):
            raise document.error(line, "a quote is not closed, so it swallows the rows below")
        if line > fit.table.line and any(cells[len(fit.table.headings) :]):
            omissions.add(line, "cells with no heading are left out", cells[-1])
        width = max(width, len(cells))
    for line, row in fit.records(omissions, width):
        # Quotes are left on the cells if one of them is out of place.
        stated = {
            role: cell.strip(' "\xa0') or defaults.get(role, "") for role, cell in row.items()
        }
        try:
            yield _sssom_row(stated, prefixes)
        except ValueError as error:
            raise document.error(line, str(error)) from None
    omissions.tell()


def _find_sssom(document: Document) -> Fit:
    if not (fit := find_layout(Delimited.ways(document), VERDICTS)):
        problem = "it holds no equivalence, as Alignment RDF or SSSOM: no row is headed subject_id"
        raise document.error(None, problem)
    # An IRI must stay as it is spelt, to be that of its class.
    fit = fit._replace(table=replace(fit.table, text=replace(fit.table.text, is_verbatim=True)))
    if "object" not in fit.roles:
        raise document.error(fit.table.line, "it has no column object_id")
    misnamed = {"predicate", "predicatelabel", "relation"}.intersection(fit.table.names)
    if misnamed and "predicate" not in fit.roles:
        heading = fit.table.headings[fit.table.names.index(min(misnamed))]
        problem = f"it has no column predicate_id. Rename the column {heading}"
        raise document.error(fit.table.line, problem)
    return fit


def _sssom_row(cells: dict[str, str], prefixes: dict[str, str]) -> _Row:
    """Interpret one row's cells, which are given by their roles, or raise ValueError."""
    if (modifier := cells["modifier"]).lower() not in ("", "not"):
        raise ValueError(f"predicate_modifier is {modifier!r}, and must be Not or empty")
    one, other = (expand_obo_id(cells[end], prefixes) for end in ("subject", "object"))
    relation = cells["predicate"]
    try:
        agreement = float(cells["agreement"].replace(",", ".") or 1)
    except ValueError:
        raise ValueError("reviewer_agreement must be a number from -1 to 1") from None
    if agreement == 0 or (agreement < 0 and modifier):
        relation = f"{relation} that a reviewer doubts"
    searched = expand_obo_id(
        cells["subject_source" if one == NO_TERM else "object_source"], prefixes
    )
    return _Row(one, other, relation, bool(modifier) or agreement < 0, searched)


def _embedded_metadata(table: Table) -> str:
    """Return the YAML in the comments, which a spreadsheet may have padded and quoted."""
    lines = islice(table.text.lines(), table.line - 1)
    plain = (line.strip().rstrip(table.text.delimiter) for line in lines)
    unquoted = (line[1:-1].replace('""', '"') if line.startswith('"') else line for line in plain)
    return "\n".join(line[1:] for line in unquoted if line.startswith("#"))


def _metadata_beside(document: Document) -> str:
    path = Path(document.name)
    for beside in (path.with_suffix(suffix) for suffix in (".yml", ".yaml") if path.is_file()):
        if beside.is_file():
            return as_utf8(open_file(beside), None).data.decode() + "\n"
    return ""


def _prefixes(yaml: str) -> dict[str, str]:
    return {
        prefix: namespace
        for _, block in _CURIE_MAP.findall(yaml)
        for prefix, namespace in _PREFIX.findall(block)
    }
