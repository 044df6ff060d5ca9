"""What n10s calls things in this database. Its graph config can rename all of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Final

CLASS: Final = "Class"
CONCEPT: Final = "Concept"
OBJECT_PROPERTY: Final = "Relationship"
DATA_PROPERTY: Final = "Property"

_PREFIX = "n10s_"
_ARRAYS = "arrayProperties"


@dataclass(frozen=True)
class N10sNames:
    """The labels, types and keys of one database. Indexing by a default name gives its own."""

    renamed: Mapping[str, str] = field(default_factory=dict)
    """The name here of each default label, type or property key, where that differs."""
    arrays: frozenset[str] = frozenset()
    """The properties, by default name, that n10s keeps as lists here."""

    def __getitem__(self, default: str) -> str:
        return self.renamed.get(default, default)

    @classmethod
    def from_store(cls, store: Mapping[str, Any]) -> "N10sNames":
        """Read the names that the store's record holds."""
        renamed = {
            key.removeprefix(_PREFIX): name
            for key, name in store.items()
            if key.startswith(_PREFIX)
        }
        return cls(renamed, frozenset(store.get(_ARRAYS, ())))

    def to_store(self) -> dict[str, Any]:
        """Return the properties that keep these names on the store's record."""
        renamed = {_PREFIX + default: name for default, name in self.renamed.items()}
        return renamed | {_ARRAYS: sorted(self.arrays)}
