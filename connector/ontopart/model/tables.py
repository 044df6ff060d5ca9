"""The tables of an ontology: its texts and its links, which refer to entities by number."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import fields
from itertools import accumulate
from typing import Any, Final, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from ontopart._util.columns import Indices, Mask, Strings, concatenate
from ontopart.model.rows import Entity

Form = TypeVar("Form", bound=Hashable)
FlagBits = NDArray[np.uint16]


class Flag:
    """The bits that say what an entity is."""

    CLASS: Final = 1
    CONCEPT: Final = 2
    OBJECT_PROPERTY: Final = 4
    DATA_PROPERTY: Final = 8
    DECLARED: Final = 16
    OBSOLETE: Final = 32
    PROPERTY: Final = OBJECT_PROPERTY | DATA_PROPERTY
    # Only readers use these, to decide on the others.
    ANNOTATION_PROPERTY: Final = 64
    DATATYPE: Final = 128
    RDF_PROPERTY: Final = 256


# The fields of Entity that are flags, in the order of their bits, and those that hold texts.
FLAG_FIELDS = tuple(field.name for field in fields(Entity) if field.type is bool)
TEXT_FIELDS = tuple(field.name for field in fields(Entity) if field.type is not bool)


class TextForm(NamedTuple):
    """What kind of text a row holds. An ontology has few of these."""

    field: str
    """One of TEXT_FIELDS."""
    language: str = ""
    scope: str = ""
    """How closely a synonym fits, as in `Synonym.scope`."""


class LinkForm(NamedTuple):
    """A Link without its ends and weight. An ontology has few of these."""

    kind: str
    property: str | None = None
    restriction: str | None = None
    cardinality: int | None = None


class Texts(NamedTuple):
    """A table with a row for each text: whose it is, its value, and its place in `forms`."""

    entities: Indices
    values: Strings
    form_of: Indices
    forms: Sequence[TextForm]

    @classmethod
    def alike(cls, entities: Indices, values: Strings, form: TextForm) -> Self:
        """Make a table of texts that all have one form."""
        return cls(entities, values, np.zeros(entities.size, np.int32), [form])

    def take(self, rows: Indices) -> "Texts":
        """Return those rows."""
        return Texts(self.entities[rows], self.values.take(rows), self.form_of[rows], self.forms)

    def of_field(self, field: str) -> "Texts":
        """Return the rows of one field, such as "labels"."""
        chosen = np.array([form.field == field for form in self.forms], bool)[self.form_of]
        return self if chosen.all() else self.take(np.flatnonzero(chosen))

    def renumbered(self, numbers: Indices) -> "Texts":
        """Return the table with each entity under its new number."""
        return self._replace(entities=numbers[self.entities])

    @classmethod
    def concatenate(cls, parts: Sequence["Texts"]) -> Self:
        """Put tables end to end."""
        values = concatenate(part.values for part in parts)
        return cls(
            _concatenate_indices(part.entities for part in parts), values, *_merge_forms(parts)
        )


class Links(NamedTuple):
    """A table with a row for each link: its ends, its weight, and its place in `forms`."""

    sources: Indices
    targets: Indices
    weights: NDArray[np.float64]
    """NaN where none is given."""
    form_of: Indices
    forms: Sequence[LinkForm]

    @property
    def size(self) -> int:
        """The number of links."""
        return self.sources.size

    def take(self, rows: Indices | Mask | slice) -> "Links":
        """Return those rows."""
        ends = self.sources[rows], self.targets[rows]
        return Links(*ends, self.weights[rows], self.form_of[rows], self.forms)

    def has_kind(self, *kinds: str) -> Mask:
        """Tell for each link whether it has one of those kinds."""
        return np.array([form.kind in kinds for form in self.forms], bool)[self.form_of]

    def of_kind(self, *kinds: str) -> "Links":
        """Return the links of those kinds."""
        return self.take(self.has_kind(*kinds))

    def renumbered(self, numbers: Indices) -> "Links":
        """Return the table with each entity under its new number."""
        return self._replace(sources=numbers[self.sources], targets=numbers[self.targets])

    def distinct(self) -> "Links":
        """Return each link once, in order of source and target."""
        ends = self.sources.astype(np.int64) << 32 | self.targets
        keys = (self.weights.view(np.int64), self.form_of, ends)
        order = np.lexsort(keys)
        return self.take(order[np.any([np.diff(key[order], prepend=-1) for key in keys], axis=0)])

    @classmethod
    def concatenate(cls, parts: Sequence["Links"]) -> Self:
        """Put tables end to end."""
        return cls(
            _concatenate_indices(part.sources for part in parts),
            _concatenate_indices(part.targets for part in parts),
            np.concatenate([np.empty(0), *(part.weights for part in parts)]),
            *_merge_forms(parts),
        )


def encode_forms(forms: Iterable[Form]) -> tuple[Indices, list[Form]]:
    """Return each form's position among the distinct forms, and those forms."""
    known: dict[Form, int] = {}
    return np.array([known.setdefault(form, len(known)) for form in forms], np.int32), list(known)


def _concatenate_indices(parts: Iterable[Indices]) -> Indices:
    return np.concatenate([np.empty(0, np.int32), *parts], dtype=np.int32)


def _merge_forms(parts: Sequence[Texts | Links]) -> tuple[Indices, list[Any]]:
    codes, forms = encode_forms(form for part in parts for form in part.forms)
    starts = accumulate((len(part.forms) for part in parts), initial=0)
    return _concatenate_indices(
        codes[start + part.form_of] for part, start in zip(parts, starts, strict=False)
    ), forms
