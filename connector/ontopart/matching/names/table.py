"""The names of both ontologies in columns, the source's first."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy import sparse

from flowcluster.arrays import Flags, Floats, Longs
from ontopart._util.columns import Strings, strings
from ontopart.errors import warn
from ontopart.matching.names import variants
from ontopart.matching.names.nearest import incidence
from ontopart.matching.names.stated import LABEL, LOCAL_NAME, Languages, stated_names
from ontopart.matching.names.words import Words, key_of
from ontopart.matching.sides import Side


@dataclass(frozen=True, eq=False)
class NameTable:
    """Every name of both ontologies. The target's entities are numbered after the source's."""

    words: list[Words]
    starts: Longs
    """Where each entity's names begin, and then where the last ends."""
    trust: Floats
    languages: Longs
    is_related: Flags
    kinds: Longs
    """The kind of each entity."""
    sources: int
    """How many entities the source has."""

    @classmethod
    def of(cls, source: Side, target: Side, *, is_translated: bool = False) -> Self:
        """Collect the stated names of both sides, and their variants."""
        sides, languages = (source, target), Languages()
        one, other = (stated_names(side.ontology, side.entities, languages) for side in sides)
        if not is_translated:
            _warn_of_languages(sides)
        variants.split_run_together(one, other)
        variants.split_run_together(other, one)
        variants.split_compounds(one, other)
        labels = [
            label for side in sides for label in side.partition.class_graph.labels.to_pylist()
        ]
        variants.spell_out_initials(labels, one, other)
        variants.leave_out_fillers(one, other)
        both = one + other
        uses = [use for names in both for use in names.values()]
        return cls(
            words=[name for names in both for name in names],
            starts=np.cumsum([0, *map(len, both)]),
            trust=np.array([use.trust for use in uses], float),
            languages=np.array([use.languages for use in uses], np.int64),
            is_related=np.array([use.is_related for use in uses], bool),
            kinds=np.concatenate((source.kinds, target.kinds)),
            sources=len(source),
        )

    @cached_property
    def owners(self) -> Longs:
        """The entity that bears each name."""
        return np.repeat(np.arange(self.kinds.size), np.diff(self.starts))

    @cached_property
    def by_entity(self) -> Any:
        """A SciPy array with a 1 for each name of each entity."""
        size = len(self.words)
        shape = self.kinds.size, size
        return sparse.csr_array((np.ones(size, np.float32), np.arange(size), self.starts), shape)

    @cached_property
    def label_languages(self) -> Longs:
        """The bits of the languages in which each entity has a label."""
        found, bits = np.zeros(self.kinds.size, np.int64), self.languages & ~LOCAL_NAME
        np.bitwise_or.at(found, self.owners, np.where(self.trust == LABEL, bits, 0))
        return found

    @cached_property
    def spellings(self) -> Strings:
        """Each name without its spacing."""
        return strings(map(key_of, self.words))

    @cached_property
    def keys(self) -> Longs:
        """The same number for names that differ only in spacing."""
        return np.array(self.spellings.dictionary_encode().indices, np.int64)

    @cached_property
    def vocabulary(self) -> tuple[Any, list[str]]:
        """A SciPy array with a 1 for each word of each name, and the word of each column."""
        counts, words = incidence(self.words)
        return counts.sign(), words


def _warn_of_languages(sides: Sequence[Side]) -> None:
    found = []
    for side in sides:
        labels = side.ontology.texts.of_field("labels")
        labels = labels.take(np.flatnonzero(np.isin(labels.entities, side.entities)))
        tags = (labels.forms[form].language for form in np.unique(labels.form_of))
        found.append({tag.partition("-")[0] for tag in tags})
    if all(found) and found[0].isdisjoint(found[1]) and "" not in found[0] | found[1]:
        one, other = (", ".join(sorted(tags)) for tags in found)
        warn(
            f"the labels are in different languages: {one} in {sides[0].ontology.name}, and "
            f"{other} in {sides[1].ontology.name}. Names are not translated, so few will match. "
            "Try --model sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2, or a "
            "background ontology with labels in both."
        )
