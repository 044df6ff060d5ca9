"""Items with the classes that their terms name."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import Indices, Mask, Strings, incidence, positions, strings
from ontopart.errors import SourceError, warn
from ontopart.formats.tables.annotations import Annotations


class Items(NamedTuple):
    """Items that have at least one class each."""

    ids: Strings
    labels: Strings
    classes: Any
    """A SciPy CSR array of booleans, with a row for each item and a column for each class."""
    elements: Strings = None
    """Each item's element id, if they are nodes."""

    @classmethod
    def of(cls, annotations: Annotations, classes: Sequence[int], size: int) -> "Items":
        """Take the items of some annotations, given each term's number among so many classes.

        A term's number is -1 if it names none.
        """
        numbers = np.array(classes, np.int64)
        terms = np.flatnonzero(numbers >= 0)
        links = annotations.links @ incidence(terms, numbers[terms], (numbers.size, size))
        kept = np.flatnonzero(np.diff(links.indptr))
        ids, labels = annotations.items.take(kept), annotations.labels.take(kept)
        elements = None if annotations.elements is None else annotations.elements.take(kept)
        return cls(ids, labels, links[kept], elements)

    def find(self, names: Sequence[str]) -> Indices:
        """Return the item that each name means, or -1: by element id, id or label, in any case."""
        given, found = strings(names), np.full(len(names), -1)
        columns = [
            column for column in (self.elements, self.ids, self.labels) if column is not None
        ]
        for spell in (lambda texts: texts, pc.utf8_lower):
            for column in columns:
                if (found < 0).any():
                    found = np.where(found < 0, positions(spell(given), spell(column)), found)
        return found

    def known(self, names: Sequence[str]) -> set[str]:
        """Return those of the names that mean an item."""
        return {name for name, item in zip(names, self.find(names), strict=True) if item >= 0}

    def subset(self, source: str, names: Iterable[str]) -> Mask:
        """Flag the items with those names, and warn of the names that mean none."""
        distinct = list(dict.fromkeys(names))
        found = self.find(distinct)
        unknown = [name for name, item in zip(distinct, found, strict=True) if item < 0]
        if len(unknown) == len(distinct):
            held = f"It names {unknown[0][:80]!r}" if unknown else "It is empty"
            problem = f"it names no annotated item, such as {self.ids[0]}. {held}"
            raise SourceError.at(source, None, problem)
        if unknown:
            warn(
                f"{source}: {len(unknown):,} of its {len(distinct):,} items, such as "
                f"{unknown[0][:80]!r}, have no annotation and are left out."
            )
        return np.bincount(found[found >= 0], minlength=len(self.ids)) > 0
