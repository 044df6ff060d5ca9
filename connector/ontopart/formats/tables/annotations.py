"""Items and their terms: a table of the two, an HPOA or GAF file, or a mapping in memory."""

import os
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flowcluster import OptionError
from ontopart._util.columns import Indices, Mask, Strings, incidence, mask, strings
from ontopart._util.progress import log
from ontopart._util.tables import unguard_formulas
from ontopart.errors import warn
from ontopart.formats.omissions import Omissions, warn_of_lookalikes
from ontopart.formats.source.decoding import open_text
from ontopart.formats.source.documents import Document
from ontopart.formats.source.frames import Frame, frame_as_text, is_frame
from ontopart.formats.tables.bulk import read_columns
from ontopart.formats.tables.delimited import Delimited, Table
from ontopart.formats.tables.layouts import (
    ANNOTATIONS,
    IDENTIFIER,
    Fit,
    Layout,
    Roles,
    assign_roles,
    find_header_above,
)
from ontopart.formats.tables.terms import Known, split_terms
from ontopart.options import ItemOptions

AnnotationSource: TypeAlias = str | os.PathLike[str] | Mapping[str, Iterable[str]] | Frame

_LABEL = re.compile(r".*(name|label|symbol|title)")
_NEGATION = r"(?i)^(not\b|true$|yes$|1$)|\|not\b"
_GAF = Layout("GAF", "", {})
_GAF_ROLES = {"item": [1], "label": [2], "qualifier": [3], "term": [4]}
_GAF_WIDTH, _GAF_LEAST_WIDTH = 17, 13


class Annotations(NamedTuple):
    """Which items have which terms, before the terms are looked up."""

    source: str
    items: Strings
    """Each item's id."""
    labels: Strings
    """Each item's name, or else its id."""
    terms: list[str]
    links: Any
    """A SciPy CSR array of booleans, with a row for each item and a column for each term."""
    elements: Strings = None
    """Each item's element id, if they are nodes."""

    @classmethod
    def of_rows(cls, source: str, items: Strings, terms: Strings, labels: Strings = None) -> Self:
        """Collect rows of an item and a cell of terms. Items are sorted, as classes are."""
        item_of, ids = _number_distinct(items)
        cell_of, cells = _number_distinct(terms)
        has_cell = incidence(item_of, cell_of, (len(ids), len(cells)))
        parts = [split_terms(cell) for cell in cells.to_pylist()]
        term_of, names = _number_distinct(strings(term for cell in parts for term in cell))
        in_cell = np.repeat(np.arange(len(cells)), np.array(list(map(len, parts)), int))
        links = has_cell @ incidence(in_cell, term_of, (len(cells), len(names)))
        if labels is None:
            return cls(source, ids, ids, names.to_pylist(), links)
        # An item has no row left if all of its rows were negated.
        first_rows = np.full(len(ids), -1)
        first_rows[item_of[::-1]] = np.arange(item_of.size)[::-1]
        firsts = labels.take(pa.array(first_rows, mask=first_rows < 0))
        shown = unguard_formulas(firsts.dictionary_decode().fill_null(""))
        shown = pc.if_else(pc.equal(shown, ""), ids, shown)
        return cls(source, ids, shown, names.to_pylist(), links)


def open_annotations(
    source: AnnotationSource, encoding: str | None, option: str
) -> Document | Annotations:
    """Take a mapping of items to terms, or open a table, whose layout waits for the ontology."""
    if isinstance(source, str | os.PathLike):
        return open_text(source, encoding)
    if is_frame(source):
        return frame_as_text(source)
    if not isinstance(source, Mapping):
        kind = type(source).__name__
        raise OptionError(option, f"must be a path, a DataFrame or a mapping, not a {kind}")
    pairs = [
        (str(item), str(term).strip())
        for item, terms in source.items()
        for term in ([terms] if isinstance(terms, str) else terms)
    ]
    items, terms = (strings(pair[place] for pair in pairs) for place in range(2))
    return Annotations.of_rows(f"the {option}", items, terms)


def fit_annotations(document: Document, options: ItemOptions, known: Known) -> Fit | None:
    """Find the columns of a table of items and terms. None if it is only a list."""
    ways = Delimited.ways(document)
    if gaf := find_gaf(ways[0]):
        return Fit(gaf, _GAF, _GAF_ROLES | _find_chosen(gaf, options))
    if not (listed := _find_table(ways, known)):
        return None
    table, naming = listed
    return Fit(table, ANNOTATIONS, _guess_roles(table, naming, _find_chosen(table, options)))


def read_annotations(fit: Fit) -> Annotations:
    """Read a table of items and terms, without its negated rows."""
    table, roles, document = fit.table, fit.roles, fit.table.document
    # The terms may stand under a blank heading.
    width = max(len(table.headings) or table.width, 1 + max(map(max, roles.values())))
    width, omissions = _GAF_WIDTH if fit.layout is _GAF else width, Omissions(document.name)
    if roles["item"] == roles["term"]:
        raise OptionError("item_key", "must not be the column of the terms")
    places = {role: places[0] for role, places in roles.items()}
    columns = read_columns(table, list(places.values()), omissions, width)
    cells = dict(zip(places, columns, strict=True))
    del columns
    kept = _usable_rows(document.name, cells)
    omissions.tell()
    if not kept.all():
        cells = {role: column.filter(kept) for role, column in cells.items()}
    found = Annotations.of_rows(document.name, cells["item"], cells["term"], cells.get("label"))
    if not mask(pc.string_is_ascii(found.items)).all():
        warn_of_lookalikes(document.name, found.items.to_pylist(), "items")
    return found


def find_gaf(way: Delimited) -> Table | None:
    """Return the table of a GO annotation file, which has no header, if this is one."""
    way = replace(way, delimiter="\t", has_quotes=False, comment=re.compile(r'"?!'))
    rows = [row.cells for row in way.sample]
    term = _GAF_ROLES["term"][0]
    is_gaf = all(len(row) >= _GAF_LEAST_WIDTH and IDENTIFIER.fullmatch(row[term]) for row in rows)
    return Table(way) if rows and is_gaf else None


def _find_table(ways: list[Delimited], known: Known) -> tuple[Table, Collection[str]] | None:
    """Return the table whose first rows name most classes, and the names in them that do."""
    cells = {cell for way in ways for row in way.sample for cell in row.cells}
    found = known(list({term for cell in cells for term in split_terms(cell)}))
    naming = {cell for cell in cells if any(term in found for term in split_terms(cell))}

    def count_hits(way: Delimited) -> int:
        rows = [row.cells for row in way.sample if row.cells[1:]]
        if 2 * len(rows) <= len(way.sample):
            return -1
        # Between blanks, the words of a label would pass for cells.
        hits = sum(
            any(cell in naming and (way.delimiter or IDENTIFIER.fullmatch(cell)) for cell in row)
            for row in rows
        )
        return hits if hits or way.delimiter == "\t" or (way is ways[0] and way.delimiter) else -1

    way = max(ways, key=count_hits)
    if count_hits(way) < 0 or (not count_hits(way) and naming):
        return None
    table = find_header_above(way, ANNOTATIONS, naming)
    if not table.sample:
        raise way.document.error(None, "it has no row below its header")
    return table, naming


def _guess_roles(table: Table, naming: Collection[str], chosen: Roles) -> Roles:
    """Find the terms by what the columns hold, and the rest by their headings."""
    names, places = [*table.names, *[""] * (table.width + 1)], range(table.width)
    headed = assign_roles(ANNOTATIONS, table.names)
    hits = [
        [row[place] for row in table.sample if place < len(row) and row[place] in naming]
        for place in places
    ]

    def as_terms(place: int) -> tuple[bool, int, int, int]:
        is_headed = place in headed.get("term", ()) and bool(hits[place] or not any(hits))
        return (
            is_headed,
            sum(map(bool, map(IDENTIFIER.match, hits[place]))),
            len(hits[place]),
            place,
        )

    def as_items(place: int) -> tuple[bool, bool, bool]:
        return place in headed.get("item", ()), not hits[place], bool(names[place])

    (term,) = chosen.get("term") or [max(places, key=as_terms)]
    (item,) = chosen.get("item") or [max((at for at in places if at != term), key=as_items)]
    roles = headed | {"item": [item], "term": [term]}
    if item + 1 != term and _LABEL.fullmatch(names[item + 1]):
        roles["label"] = [item + 1]
    if table.width > 2 and names[item] not in ("item", "databaseid") and "item" not in chosen:
        Fit(table, ANNOTATIONS, roles).announce()
    if not table.headings and sum(any(map(IDENTIFIER.match, column)) for column in hits) > 1:
        warn(f"{table.document.name}: several columns name classes, and only {term + 1} is read.")
    return roles


def _find_chosen(table: Table, options: ItemOptions) -> Roles:
    """Return the columns that the user chose for the items and the terms."""
    roles = {}
    for role, option in (("item", "item_key"), ("term", "term_column")):
        if (heading := getattr(options, option)) is None:
            continue
        if (place := table.place_of(heading)) is None:
            listed = f"one of {', '.join(table.headings)}" if table.line else "a column's number"
            raise OptionError(option, f"must be {listed}, not {heading!r}")
        roles[role] = [place]
    return roles


def _usable_rows(source: str, cells: Mapping[str, Any]) -> Mask:
    """Flag the rows that have an item and a term and are not negated, and tell of the others."""
    has_item, has_term = (~_matching(cells[role], "^$") for role in ("item", "term"))
    if lacking := np.count_nonzero(has_item != has_term):
        warn(f"{source}: rows that lack an item or a term are left out: {lacking:,}.")
    kept = has_item & has_term
    if "qualifier" in cells:
        is_negated = _matching(cells["qualifier"], _NEGATION)
        if negated := np.count_nonzero(is_negated):
            log.info("%s: negated rows are left out: %s", source, f"{negated:,}")
        kept &= ~is_negated
    return kept


def _matching(column: Any, pattern: str) -> Mask:
    """Flag the rows of a dictionary array in which a pattern is found."""
    return mask(pc.match_substring_regex(column.dictionary, pattern).take(column.indices))


def _number_distinct(values: Strings) -> tuple[Indices, Strings]:
    """Return each value's place among the distinct ones, and those in order."""
    encoded = values.dictionary_encode()
    spelt = unguard_formulas(encoded.dictionary)
    if not mask(pc.string_is_ascii(spelt)).all():
        # macOS writes é as two code points, and other systems as one.
        spelt = strings(unicodedata.normalize("NFC", text) for text in spelt.to_pylist())
    distinct = spelt.unique()
    distinct = distinct.take(pc.sort_indices(distinct))
    return pc.index_in(spelt, distinct).to_numpy()[encoded.indices.to_numpy()], distinct
