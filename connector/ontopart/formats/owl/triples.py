"""Triples in columns, each with a predicate that bears on an ontology."""

import html
import json
import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from functools import partial
from typing import NamedTuple, Self, TypeAlias

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import (
    Indices,
    Mask,
    Strings,
    concatenated,
    encoded,
    lines_of,
    mask,
    patched,
    positions,
    rows_of,
    split_once,
    strings,
)
from ontopart.formats.owl import terms
from ontopart.model.rows import Text

# The object of a triple: an IRI, a blank node ("_:..."), or a literal.
Value: TypeAlias = str | Text

_LANGUAGE = re.compile(r"(?:@(\w+(?:-\w+)*))?")


class TripleTable(NamedTuple):
    """Triples with one predicate."""

    predicate: str
    subjects: Strings
    objects: Strings
    """IRIs, blank nodes, and the texts of literals."""
    languages: Strings
    """Null unless the object is a literal."""

    def where(self, chosen: Mask | Indices) -> "TripleTable":
        rows = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return TripleTable(self.predicate, *(column.take(rows) for column in self[1:]))

    @property
    def is_literal(self) -> Mask:
        return mask(self.languages.is_valid())

    @property
    def has_named_subject(self) -> Mask:
        return ~mask(pc.starts_with(self.subjects, "_:"))

    @property
    def has_named_object(self) -> Mask:
        return ~(mask(pc.starts_with(self.objects, "_:")) | self.is_literal)

    def pairs(self) -> Iterator[tuple[str, Value]]:
        for subject, value, language in rows_of(*self[1:]):
            yield subject, value if language is None else Text(value, language)

    def node_pairs(self) -> Iterator[tuple[str, str]]:
        """Of the triples whose object is no literal."""
        return rows_of(*self.where(~self.is_literal)[1:3])

    @classmethod
    def of_rows(cls, triples: Iterable[tuple[str, str, Value]]) -> list[Self]:
        grouped = defaultdict[str, list[tuple[str, str, str | None]]](list)
        for subject, predicate, value in triples:
            row = (subject, value, None) if isinstance(value, str) else (subject, *value)
            grouped[predicate].append(row)
        return [cls(p, *map(strings, zip(*rows, strict=True))) for p, rows in grouped.items()]

    @classmethod
    def of_n_quads(cls, data: bytes, predicates: list[str]) -> list["TripleTable"]:
        """Only for what pyoxigraph wrote, which has one space between terms and none in an IRI."""
        subjects, rest = split_once(lines_of(data), " ")
        stated, rest = split_once(rest, " ")
        used = (own[1:-1] for own in stated.unique().to_pylist())
        predicates = [own for own in used if is_wanted(own, predicates)]
        codes = positions(stated, strings(f"<{predicate}>" for predicate in predicates))
        # An object may itself be a triple.
        codes = np.where(mask(pc.starts_with(rest, "<<")), -1, codes)
        is_literal, tables = mask(pc.starts_with(rest, '"')), []
        for code in np.unique(codes[codes >= 0]):
            for rows, read in ((is_literal, _literals), (~is_literal, _nodes)):
                if (own := np.flatnonzero(rows & (codes == code))).size:
                    named = pc.ascii_trim(subjects.take(own), "<>")
                    tables.append(TripleTable(predicates[code], named, *read(rest.take(own))))
        return tables


def is_wanted(predicate: str, wanted: Container[str]) -> bool:
    return predicate in wanted or bool(re.search(terms.LOOKALIKE, predicate))


def text_of(value: str, datatype: str | None) -> str:
    """Of an XML or HTML literal, the text without the tags."""
    if datatype not in terms.MARKUP_TYPES:
        return value
    return " ".join(html.unescape(re.sub(r"<!\[CDATA\[|\]\]>|<[^<>]*>", "", value)).split())


def _nodes(terms: Strings) -> tuple[Strings, Strings]:
    return pc.ascii_trim(split_once(terms, " ")[0], "<>"), strings([None] * len(terms))


def _literals(spelt: Strings) -> tuple[Strings, Strings]:
    texts, endings = split_once(split_once(spelt, '"')[1], '"', last=True)
    # N-Triples escapes as JSON does.
    is_escaped = mask(pc.match_substring(texts, "\\"))
    texts = patched(texts, is_escaped, lambda text: json.loads(f'"{text}"', strict=False))
    codes, distinct = encoded(endings)
    for datatype in terms.MARKUP_TYPES:
        is_markup = np.array([datatype in ending for ending in distinct], bool)[codes]
        texts = patched(texts, is_markup, partial(text_of, datatype=datatype))
    tags = (_LANGUAGE.match(ending) for ending in distinct)
    return texts, strings(((tag and tag[1]) or "").lower() for tag in tags).take(codes)


class TripleIndex:
    """All triples, by predicate."""

    def __init__(self, tables: Iterable[TripleTable]) -> None:
        self._tables = defaultdict[str, list[TripleTable]](list)
        for table in tables:
            self._tables[table.predicate].append(table)

    def __getitem__(self, predicate: str) -> TripleTable:
        if len(tables := self._tables[predicate]) != 1:
            columns = (concatenated(table[column] for table in tables) for column in (1, 2, 3))
            tables[:] = [TripleTable(predicate, *columns)]
        return tables[0]

    def add(self, table: TripleTable) -> None:
        self._tables[table.predicate].append(table)

    def pop(self, predicate: str) -> TripleTable:
        table = self[predicate]
        del self._tables[predicate]
        return table

    def tables(self) -> list[TripleTable]:
        return [table for own in self._tables.values() for table in own if len(table.subjects)]

    def of_type(self, kind: str) -> set[str]:
        found = (t.subjects.filter(pc.equal(t.objects, kind)) for t in self._tables[terms.TYPE])
        return set(concatenated(found).to_pylist())
