"""Items and their terms: a table of the two, an HPOA or GAF file, or a mapping in memory."""

import os
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
import pyarrow.compute as pc

from flowcluster import OptionError
from ontopart._util.columns import Indices, Mask, Strings, incidence, mask, strings
from ontopart._util.progress import log
from ontopart._util.tables import unguard_formulas
from ontopart.errors import warn
from ontopart.formats.omissions import Omissions
from ontopart.formats.source.decoding import open_text
from ontopart.formats.source.documents import Document
from ontopart.formats.source.frames import Frame, frame_as_text, is_frame
from ontopart.formats.tables.bulk import read_columns
from ontopart.formats.tables.delimited import Delimited, Table, bare
from ontopart.options import ItemOptions

AnnotationSource: TypeAlias = str | os.PathLike[str] | Mapping[str, Iterable[str]] | Frame
# Picks out the texts that name classes.
Known: TypeAlias = Callable[[list[str]], Collection[str]]

# Headings, as `bare` spells them.
_ITEM = re.compile(
    r"(ncbi|db)?(item|query|database|gene|protein|disease|patient|sample|product|document|subject)"
    r"s?(id|symbol|code)?|sku"
)
_TERM = re.compile(r"(term|class|concept|category|phenotype|hpo?|go|object)s?(id|iri|curie|code)?")
_LABEL = re.compile(r".*(name|label|symbol|title)")
_QUALIFIER = re.compile(r"qualifiers?|negat(ed|ion)|not|excluded")
_NEGATION = r"(?i)^(not\b|true$|yes$|1$)|\|not\b"
_ID = re.compile(r"[A-Za-z]+[:_]\w*\d\w*|\w+://\S+")


class _Layout(NamedTuple):
    """The places of a table's columns."""

    item: int
    term: int
    label: int | None = None
    qualifier: int | None = None


_GAF = _Layout(item=1, term=4, label=2, qualifier=3)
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
        first_rows = np.empty(len(ids), int)
        first_rows[item_of[::-1]] = np.arange(item_of.size)[::-1]
        shown = unguard_formulas(labels.take(first_rows).dictionary_decode())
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


def read_annotations(document: Document, options: ItemOptions, known: Known) -> Annotations | None:
    """Read a table of items and terms, without its negated rows. None if it is only a list."""
    ways, omissions = Delimited.ways(document), Omissions(document.name)
    if gaf := _as_gaf(ways[0]):
        table, layout, width = gaf, _choose_columns(gaf, options, _GAF), _GAF_WIDTH
    elif found := _find_table(ways, known):
        table, width = found[0], max(map(len, found[0].sample))
        layout = _choose_columns(table, options, _guess_layout(*found, options))
        width = len(table.headings) or width
    else:
        return None
    places = {role: place for role, place in layout._asdict().items() if place is not None}
    columns = read_columns(table, list(places.values()), omissions, width)
    cells = dict(zip(places, columns, strict=True))
    del columns
    kept = _usable_rows(document.name, cells)
    omissions.tell()
    if not kept.all():
        cells = {role: column.filter(kept) for role, column in cells.items()}
    return Annotations.of_rows(document.name, cells["item"], cells["term"], cells.get("label"))


def split_terms(cell: str) -> list[str]:
    """Return the ids in a cell that holds nothing else, or else the names between its bars."""
    parts = re.findall(r"[^\s,;|]+", cell)
    if all(map(_ID.fullmatch, parts)):
        return parts
    return [part.strip() for part in cell.split("|") if part.strip()]


def _as_gaf(way: Delimited) -> Table | None:
    """Return the table of a GO annotation file, which has no header, if this is one."""
    way = replace(way, delimiter="\t", has_quotes=False, comment=re.compile(r'"?!'))
    rows = [row.cells for row in way.sample]
    if rows and all(len(row) >= _GAF_LEAST_WIDTH and _ID.fullmatch(row[_GAF.term]) for row in rows):
        return Table(way, 0, [])
    return None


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
            any(cell in naming and (way.delimiter or _ID.fullmatch(cell)) for cell in row)
            for row in rows
        )
        return hits if hits or way.delimiter == "\t" or (way is ways[0] and way.delimiter) else -1

    way = max(ways, key=count_hits)
    if count_hits(way) < 0 or (not count_hits(way) and naming):
        return None
    tables = list(way.headers())
    with_roles = [table for table in tables if any(map(_has_a_role, table.names))]
    with_no_data = [
        table
        for table in tables
        if not any(cell in naming or _ID.fullmatch(cell) for cell in table.headings)
    ]
    table = next(iter(with_roles or with_no_data or tables[: way.document.is_frame]), None)
    table = (table or Table(way, 0, [])).tolerant()
    # R leaves out the heading of its row names.
    if table.headings and {len(row) for row in table.sample} == {len(table.headings) + 1}:
        table = table._replace(headings=["", *table.headings])
    if not table.sample:
        raise way.document.error(None, "it has no row below its header")
    return table, naming


def _has_a_role(name: str) -> bool:
    return bool(_ITEM.fullmatch(name) or _TERM.fullmatch(name))


def _guess_layout(table: Table, naming: Collection[str], options: ItemOptions) -> _Layout:
    """Find the terms by what the columns hold, and the rest by their headings."""
    width = max(map(len, table.sample))
    names = [*table.names, *[""] * width][: max(width, len(table.names))]
    places = range(len(names))
    hits = [
        [row[place] for row in table.sample if place < len(row) and row[place] in naming]
        for place in places
    ]

    def as_terms(place: int) -> tuple[bool, int, int, int]:
        is_headed = bool(_TERM.fullmatch(names[place]) and (hits[place] or not any(hits)))
        return is_headed, sum(bool(_ID.match(hit)) for hit in hits[place]), len(hits[place]), place

    def as_items(place: int) -> tuple[bool, bool, bool, bool]:
        name = names[place]
        return name == "item", bool(_ITEM.fullmatch(name)), not hits[place], bool(name)

    term = _place_of(table, "term_column", options.term_column, max(places, key=as_terms))
    item = max((place for place in places if place != term), key=as_items)
    item = _place_of(table, "item_key", options.item_key, item)
    has_label = item + 1 in places and item + 1 != term and _LABEL.fullmatch(names[item + 1])
    qualifier = next((place for place in places if _QUALIFIER.fullmatch(names[place])), None)
    if len(names) > 2 and names[item] not in ("item", "databaseid") and not options.item_key:
        shown = [(table.headings or range(1, len(names) + 1))[place] for place in (item, term)]
        log.info("%s: read as annotations: item=%s, term=%s", table.document.name, *shown)
    if not table.headings and sum(any(map(_ID.match, column)) for column in hits) > 1:
        warn(f"{table.document.name}: several columns name classes, and only {term + 1} is read.")
    return _Layout(item, term, item + 1 if has_label else None, qualifier)


def _choose_columns(table: Table, options: ItemOptions, usual: _Layout) -> _Layout:
    """Return a layout with the columns that the user chose."""
    item = _place_of(table, "item_key", options.item_key, usual.item)
    term = _place_of(table, "term_column", options.term_column, usual.term)
    if item == term:
        raise OptionError("item_key", "must not be the column of the terms")
    return usual._replace(item=item, term=term)


def _place_of(table: Table, option: str, heading: str | None, default: int) -> int:
    """Return the place of the column with a heading, or with a number from 1."""
    if heading is None:
        return default
    if bare(heading) in table.names:
        return table.names.index(bare(heading))
    if heading.isdecimal() and 0 < int(heading) <= max(map(len, table.sample)):
        return int(heading) - 1
    listed = f"one of {', '.join(table.headings)}" if table.headings else "a column's number"
    raise OptionError(option, f"must be {listed}, not {heading!r}")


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
