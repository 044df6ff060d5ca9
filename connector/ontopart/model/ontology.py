"""An ontology as ontopart holds it, whether it came from a file or from Neo4j."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ontopart._util.columns import (
    Indices,
    Mask,
    Strings,
    concatenate,
    mask,
    patch,
    rows_of,
    rows_with,
    strings,
)
from ontopart.model.fragments import Fragment
from ontopart.model.rows import (
    DEFAULT_LANGUAGE,
    FOREIGN,
    ID_FIELDS,
    Entity,
    Link,
    Synonym,
    Text,
    is_readable,
    language_rank,
    relation_words,
)
from ontopart.model.tables import FLAG_FIELDS, FlagBits, Links, Texts
from ontopart.model.vocabulary import local_name

# A local name such as GO_0008150, C12345 or 7.
_BARE_ID = r"\d{3}|(^.?|[_:-])\d+$"
_FITTING_SCOPES = ("exact", "alternative")


class Detail(StrEnum):
    """How much of a source a job needs. Less is quicker to read."""

    OUTLINE = "outline"
    """The classes and their links, perhaps with no text but their labels."""
    WHOLE = "whole"
    """Every text as well: synonyms, definitions and the like."""
    AXIOMS = "axioms"
    """The file's own statements as well, from which modules are written."""


class Reading(NamedTuple):
    """How a file was read."""

    layout: str = ""
    """Its syntax, or what kind of table it is."""
    columns: tuple[tuple[str, str | None], ...] = ()
    """Each of a table's headings, with its role if it has one."""

    def __str__(self) -> str:
        roles = ", ".join(f"{role}={heading}" for heading, role in self.columns if role)
        unused = sum(role is None for _, role in self.columns)
        ending = f"; {unused} column{'s' * (unused > 1)} unused" if unused else ""
        return f"{self.layout}: {roles}{ending}" if roles else self.layout


_NOT_A_FILE = Reading()


@dataclass(frozen=True, eq=False)
class Ontology:
    """Entities in the order of their ids, with texts and links that refer to them by number."""

    ids: Strings
    """IRIs or, in a plain graph, node names. Sorted, so that a file's order changes nothing."""
    flags: FlagBits
    texts: Texts
    """The labels, synonyms and other texts, in order of entity."""
    links: Links
    """Distinct, and in order of source."""
    is_plain_graph: bool = False
    """Whether its ids are names and no IRIs, as in an edge list or most tables."""
    source: str = ""
    checksum: str | None = None
    language: str = DEFAULT_LANGUAGE
    name: str = "ontology"
    iri: str | None = None
    """The ontology's own IRI, as its file declares it."""
    contents: str = ""
    """What its file held, for a message should that give no edge."""
    reading: Reading = _NOT_A_FILE

    @classmethod
    def of(cls, fragments: list[Fragment], **about: Any) -> Self:
        """Merge fragments into an ontology, and empty their list to free its memory.

        `about` gives the fields that follow `links`.
        """
        ids, flags, texts, links = Fragment.merge(fragments)
        fragments.clear()
        order = pc.sort_indices(ids).to_numpy()
        numbers = np.empty(order.size, np.int32)
        numbers[order] = np.arange(order.size)
        texts = texts.renumbered(numbers)
        texts = texts.take(np.argsort(texts.entities, kind="stable"))
        return cls(
            ids.take(order), flags[order], texts, links.renumbered(numbers).distinct(), **about
        )

    def only(self, kept: Mask) -> Self:
        """Return the kept entities, their texts, and the links among them."""
        if kept.all():
            return self
        numbers, texts, links = np.cumsum(kept, dtype=np.int32) - 1, self.texts, self.links
        return replace(
            self,
            ids=self.ids.filter(kept),
            flags=self.flags[kept],
            texts=texts.take(np.flatnonzero(kept[texts.entities])).renumbered(numbers),
            links=links.take(kept[links.sources] & kept[links.targets]).renumbered(numbers),
        )

    def has(self, flags: int) -> Mask:
        """Tell for each entity whether it has any of those bits of Flag."""
        return (self.flags & flags).astype(bool)

    def number_of(self, iri: str) -> int | None:
        """Return the number of the entity with that id, if there is one."""
        number = bisect_left(self.ids, iri, key=lambda scalar: scalar.as_py())
        return number if self.ids[number : number + 1].to_pylist() == [iri] else None

    def name_of(self, iri: str) -> str:
        """Return the local name of an IRI, or the whole name of a plain graph's node."""
        return iri if self.is_plain_graph else local_name(iri)

    @cached_property
    def labels(self) -> Strings:
        """The name that people read for each entity: its preferred label, or its local name.

        A synonym goes before a local name that is a bare id.
        """
        texts = self.texts.of_field("labels")
        ranks = np.array([language_rank(form.language, self.language) for form in texts.forms], int)
        rows = np.full(len(self.ids), -1)
        rows[texts.entities] = np.arange(texts.entities.size)
        # Sorting by text is slow, so only entities with several labels go through it.
        rivals = np.flatnonzero(np.bincount(texts.entities)[texts.entities] > 1)
        keys = {"rank": ranks[texts.form_of[rivals]], "value": texts.values.take(rivals)}
        order = pc.sort_indices(pa.table(keys), [(key, "ascending") for key in keys]).to_numpy()
        entities, best = np.unique(texts.entities[rivals[order]], return_index=True)
        rows[entities] = rivals[order[best]]
        if (is_foreign := ranks[texts.form_of] == FOREIGN).any():
            foreign = np.flatnonzero((rows >= 0) & is_foreign[rows])
            local = map(local_name, self.ids.take(foreign).to_pylist())
            rows[foreign[np.fromiter(map(is_readable, local), bool)]] = -1
        unlabelled = rows < 0
        names = self.ids.filter(unlabelled)
        if not self.is_plain_graph:
            names = patch(names, np.ones(len(names), bool), lambda iri: local_name(iri) or iri)
        rows[unlabelled] = texts.entities.size + np.arange(len(names))
        is_bare = np.zeros(rows.size, bool)
        is_bare[unlabelled] = mask(pc.match_substring_regex(names, _BARE_ID))
        synonyms = self._best_synonyms(is_bare)
        rows[list(synonyms)] = texts.entities.size + len(names) + np.arange(len(synonyms))
        return concatenate([texts.values, names, strings(synonyms.values())]).take(rows)

    def _best_synonyms(self, chosen: Mask) -> dict[int, str]:
        """Return the synonym in the best language and scope, for the chosen that have one."""
        texts = self.texts.take(np.flatnonzero(chosen[self.texts.entities])).of_field("synonyms")
        ranks = [
            (language_rank(form.language, self.language), form.scope not in _FITTING_SCOPES)
            for form in texts.forms
        ]
        rows = rows_of(texts.entities, texts.form_of, texts.values)
        worst_first = sorted(
            ((ranks[form], value, entity) for entity, form, value in rows), reverse=True
        )
        return {entity: value for _, value, entity in worst_first}

    def name_of_relation(self, kind: str, property_: str | None) -> str:
        """Return the label of a link's property, or else the words for its kind."""
        if not property_:
            return relation_words(kind)
        number = self.number_of(property_)
        return local_name(property_) if number is None else str(self.labels[number].as_py())

    def label_of(self, iri: str) -> str:
        """Return the name that people read for an id."""
        return self._label_by_id[iri]

    @cached_property
    def _label_by_id(self) -> dict[str, str]:
        return dict(rows_of(self.ids, self.labels))

    @cached_property
    def entities(self) -> dict[str, Entity]:
        """Every entity as a row, by id. This takes ten times the room of the columns."""
        return dict(self.entity_rows(np.arange(len(self.ids))))

    def entity_rows(self, numbers: Indices) -> Iterator[tuple[str, Entity]]:
        """Yield those entities as rows, each with its id."""
        texts = self.texts.take(rows_with(self.texts.entities, numbers))
        found: dict[int, dict[str, set[Any]]] = {}
        for number, value, form in rows_of(texts.entities, texts.values, texts.form_of):
            field, language, scope = texts.forms[form]
            text = Synonym(value, language, scope) if field == "synonyms" else Text(value, language)
            values = found.setdefault(number, {}).setdefault(field, set())
            values.add(value if field in ID_FIELDS else text)
        for number, iri, flags in rows_of(numbers, self.ids.take(numbers), self.flags[numbers]):
            entity = Entity(*_FLAG_VALUES[flags % len(_FLAG_VALUES)])
            for field, values in found.pop(number, {}).items():
                setattr(entity, field, tuple(sorted(values)))
            yield iri, entity

    def link_rows(self, links: Links | None = None, ids: Strings = None) -> Iterator[Link]:
        """Yield its links, or those given, as rows with its own ids or those given."""
        links = self.links if links is None else links
        ids = self.ids if ids is None else ids
        ends = ids.take(links.sources), ids.take(links.targets)
        for source, target, form, weight in rows_of(*ends, links.form_of, links.weights):
            kind, on_property, restriction, cardinality = links.forms[form]
            yield Link(
                source=source,
                kind=kind,
                target=target,
                property=on_property,
                restriction=restriction,
                cardinality=cardinality,
                weight=None if math.isnan(weight) else weight,
            )


# For each combination of the bits of Flag, the values of an Entity's first fields.
_FLAG_VALUES = [
    [bool(flags >> bit & 1) for bit in range(len(FLAG_FIELDS))]
    for flags in range(1 << len(FLAG_FIELDS))
]
