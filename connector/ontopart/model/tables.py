"""The tables of an ontology: its texts and its links, which refer to entities by number."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import accumulate
from typing import Any, Final, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from ontopart._util.columns import Indices, Mask, Strings, concatenated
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


# The first fields of Entity, in the order of their bits, and the rest.
FLAG_FIELDS, TEXT_FIELDS = Entity.__match_args__[:6], Entity.__match_args__[6:]


class TextForm(NamedTuple):
    field: str
    """One of TEXT_FIELDS."""
    language: str = ""
    scope: str = ""
    """Of a synonym."""


class LinkForm(NamedTuple):
    """A Link without its ends and weight. An ontology has few of these."""

    kind: str
    property: str | None = None
    restriction: str | None = None
    cardinality: int | None = None


class Texts(NamedTuple):
    entities: Indices
    values: Strings
    form_of: Indices
    forms: Sequence[TextForm]

    @classmethod
    def alike(cls, entities: Indices, values: Strings, form: TextForm) -> Self:
        return cls(entities, values, np.zeros(entities.size, np.int32), [form])

    def take(self, rows: Indices) -> "Texts":
        return Texts(self.entities[rows], self.values.take(rows), self.form_of[rows], self.forms)

    def of_field(self, field: str) -> "Texts":
        chosen = np.array([form.field == field for form in self.forms], bool)[self.form_of]
        return self if chosen.all() else self.take(np.flatnonzero(chosen))

    def renumbered(self, numbers: Indices) -> "Texts":
        return self._replace(entities=numbers[self.entities])

    @classmethod
    def joined(cls, parts: Sequence["Texts"]) -> Self:
        values = concatenated(part.values for part in parts)
        return cls(_chained(part.entities for part in parts), values, *_common_forms(parts))


class Links(NamedTuple):
    sources: Indices
    targets: Indices
    weights: NDArray[np.float64]
    """NaN where none is given."""
    form_of: Indices
    forms: Sequence[LinkForm]

    @property
    def size(self) -> int:
        return self.sources.size

    def take(self, rows: Indices | Mask | slice) -> "Links":
        ends = self.sources[rows], self.targets[rows]
        return Links(*ends, self.weights[rows], self.form_of[rows], self.forms)

    def has_kind(self, *kinds: str) -> Mask:
        return np.array([form.kind in kinds for form in self.forms], bool)[self.form_of]

    def of_kind(self, *kinds: str) -> "Links":
        return self.take(self.has_kind(*kinds))

    def renumbered(self, numbers: Indices) -> "Links":
        return self._replace(sources=numbers[self.sources], targets=numbers[self.targets])

    def distinct(self) -> "Links":
        """In order of source and target."""
        ends = self.sources.astype(np.int64) << 32 | self.targets
        keys = (self.weights.view(np.int64), self.form_of, ends)
        order = np.lexsort(keys)
        return self.take(order[np.any([np.diff(key[order], prepend=-1) for key in keys], axis=0)])

    @classmethod
    def joined(cls, parts: Sequence["Links"]) -> Self:
        return cls(
            _chained(part.sources for part in parts),
            _chained(part.targets for part in parts),
            np.concatenate([np.empty(0), *(part.weights for part in parts)]),
            *_common_forms(parts),
        )


def coded(forms: Iterable[Form]) -> tuple[Indices, list[Form]]:
    """Each form's position among the distinct ones, and those."""
    known: dict[Form, int] = {}
    return np.array([known.setdefault(form, len(known)) for form in forms], np.int32), list(known)


def _chained(parts: Iterable[Indices]) -> Indices:
    return np.concatenate([np.empty(0, np.int32), *parts], dtype=np.int32)


def _common_forms(parts: Sequence[Texts | Links]) -> tuple[Indices, list[Any]]:
    codes, forms = coded(form for part in parts for form in part.forms)
    starts = accumulate((len(part.forms) for part in parts), initial=0)
    return _chained(codes[at + p.form_of] for p, at in zip(parts, starts, strict=False)), forms
