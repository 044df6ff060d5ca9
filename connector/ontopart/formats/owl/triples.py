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
    concatenate,
    encode_distinct,
    lines_of,
    mask,
    patch,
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
        """Return the chosen triples."""
        rows = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return TripleTable(
            self.predicate,
            self.subjects.take(rows),
            self.objects.take(rows),
            self.languages.take(rows),
        )

    @property
    def is_literal(self) -> Mask:
        """Whether each triple's object is a literal."""
        return mask(self.languages.is_valid())

    @property
    def has_named_subject(self) -> Mask:
        """Whether each triple's subject is an IRI."""
        return ~mask(pc.starts_with(self.subjects, "_:"))

    @property
    def has_named_object(self) -> Mask:
        """Whether each triple's object is an IRI."""
        return ~(mask(pc.starts_with(self.objects, "_:")) | self.is_literal)

    def named_ends(self, *, backwards: bool) -> tuple[Strings, Strings]:
        """Return the subjects and objects of the triples between IRIs, or the other way round."""
        named = self.where(self.has_named_subject & self.has_named_object)
        return (named.objects, named.subjects) if backwards else (named.subjects, named.objects)

    def pairs(self) -> Iterator[tuple[str, Value]]:
        """Yield each subject with its object."""
        for subject, value, language in rows_of(self.subjects, self.objects, self.languages):
            yield subject, value if language is None else Text(value, language)

    def node_pairs(self) -> Iterator[tuple[str, str]]:
        """Yield each subject with its object, where that is no literal."""
        to_nodes = self.where(~self.is_literal)
        return rows_of(to_nodes.subjects, to_nodes.objects)

    @classmethod
    def of_rows(cls, triples: Iterable[tuple[str, str, Value]]) -> list[Self]:
        """Make a table for each predicate of some triples."""
        grouped = defaultdict[str, list[tuple[str, str, str | None]]](list)
        for subject, predicate, value in triples:
            row = (subject, value, None) if isinstance(value, str) else (subject, *value)
            grouped[predicate].append(row)
        return [
            cls(predicate, *map(strings, zip(*rows, strict=True)))
            for predicate, rows in grouped.items()
        ]

    @classmethod
    def of_n_quads(cls, data: bytes, predicates: list[str]) -> list["TripleTable"]:
        """Make tables of the wanted predicates, from N-Quads that pyoxigraph wrote.

        Those have one space between terms and none in an IRI, which others may not.
        """
        subjects, rest = split_once(lines_of(data), " ")
        stated, rest = split_once(rest, " ")
        used = (spelt[1:-1] for spelt in stated.unique().to_pylist())
        predicates = [predicate for predicate in used if is_wanted(predicate, predicates)]
        codes = positions(stated, strings(f"<{predicate}>" for predicate in predicates))
        # An object may itself be a triple.
        codes = np.where(mask(pc.starts_with(rest, "<<")), -1, codes)
        is_literal, tables = mask(pc.starts_with(rest, '"')), []
        for code in np.unique(codes[codes >= 0]):
            for rows, read in ((is_literal, _literals), (~is_literal, _nodes)):
                if (chosen := np.flatnonzero(rows & (codes == code))).size:
                    named = pc.ascii_trim(subjects.take(chosen), "<>")
                    tables.append(TripleTable(predicates[code], named, *read(rest.take(chosen))))
        return tables


def is_wanted(predicate: str, wanted: Container[str]) -> bool:
    """Tell whether a predicate is wanted, or looks like a misspelling that deserves a warning."""
    return predicate in wanted or bool(re.search(terms.LOOKALIKE, predicate))


def text_of(value: str, datatype: str | None) -> str:
    """Return a literal's text, without the tags if it is XML or HTML."""
    if datatype not in terms.MARKUP_TYPES:
        return value
    return " ".join(html.unescape(re.sub(r"<!\[CDATA\[|\]\]>|<[^<>]*>", "", value)).split())


def _nodes(terms: Strings) -> tuple[Strings, Strings]:
    return pc.ascii_trim(split_once(terms, " ")[0], "<>"), strings([None] * len(terms))


def _literals(spelt: Strings) -> tuple[Strings, Strings]:
    texts, endings = split_once(split_once(spelt, '"')[1], '"', last=True)
    # N-Triples escapes as JSON does.
    is_escaped = mask(pc.match_substring(texts, "\\"))
    texts = patch(texts, is_escaped, lambda text: json.loads(f'"{text}"', strict=False))
    codes, distinct = encode_distinct(endings)
    for datatype in terms.MARKUP_TYPES:
        is_markup = np.array([datatype in ending for ending in distinct], bool)[codes]
        texts = patch(texts, is_markup, partial(text_of, datatype=datatype))
    tags = (_LANGUAGE.match(ending) for ending in distinct)
    return texts, strings(((tag and tag[1]) or "").lower() for tag in tags).take(codes)


class TripleIndex:
    """All triples, by predicate."""

    def __init__(self, tables: Iterable[TripleTable]) -> None:
        """Index tables, of which several may have one predicate."""
        self._tables = defaultdict[str, list[TripleTable]](list)
        self.add(*tables)

    def __getitem__(self, predicate: str) -> TripleTable:
        if len(tables := self._tables[predicate]) != 1:
            whole = TripleTable(
                predicate,
                subjects=concatenate(table.subjects for table in tables),
                objects=concatenate(table.objects for table in tables),
                languages=concatenate(table.languages for table in tables),
            )
            tables[:] = [whole]
        return tables[0]

    def add(self, *tables: TripleTable) -> None:
        """Add the triples of some tables."""
        for table in tables:
            self._tables[table.predicate].append(table)

    def pop(self, predicate: str) -> TripleTable:
        """Remove the triples of a predicate, and return them."""
        table = self[predicate]
        del self._tables[predicate]
        return table

    def tables(self) -> list[TripleTable]:
        """Return every table that is not empty."""
        return [
            table for tables in self._tables.values() for table in tables if len(table.subjects)
        ]

    def of_type(self, kind: str) -> set[str]:
        """Return the subjects that have an rdf:type."""
        found = (
            table.subjects.filter(pc.equal(table.objects, kind))
            for table in self._tables[terms.TYPE]
        )
        return set(concatenate(found).to_pylist())
