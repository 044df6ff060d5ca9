"""What readers make in bulk, to be merged into an Ontology."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple, Self

import numpy as np
import pyarrow as pa

from flowcluster.arrays import Floats
from ontopart._util.columns import Indices, Strings, concatenate, strings
from ontopart.model.rows import Entity, Link
from ontopart.model.tables import (
    FLAG_FIELDS,
    TEXT_FIELDS,
    FlagBits,
    LinkForm,
    Links,
    TextForm,
    Texts,
    encode_forms,
)

_flag_values = attrgetter(*FLAG_FIELDS)
_NO_TEXTS, _NO_LINKS = Texts.concatenate([]), Links.concatenate([])


class Fragment(NamedTuple):
    """Some of what an ontology says. Its ids are in any order, and may repeat."""

    ids: Strings
    flags: FlagBits
    texts: Texts = _NO_TEXTS
    links: Links = _NO_LINKS

    @classmethod
    def of_entities(cls, ids: Strings, flags: int | Indices = 0) -> Self:
        """Make a fragment that says only what kind of entity each id is."""
        return cls(ids, np.full(len(ids), flags, np.uint16))

    @classmethod
    def of_texts(
        cls, ids: Strings, values: Strings, form_of: Indices, forms: Sequence[TextForm]
    ) -> Self:
        """Make a fragment that gives each id one text."""
        texts = Texts(np.arange(len(ids)), values, form_of, forms)
        return cls.of_entities(ids)._replace(texts=texts)

    @classmethod
    def of_links(
        cls,
        sources: Strings,
        targets: Strings,
        forms: Sequence[LinkForm],
        form_of: Indices | None = None,
        weights: Sequence[float | None] | Floats | None = None,
    ) -> Self:
        """Make a fragment of links, which all have the first form unless `form_of` is given."""
        rows = np.arange(len(sources))
        links = Links(
            rows,
            rows + rows.size,
            np.full(rows.size, np.nan) if weights is None else np.array(weights, float),
            np.zeros(rows.size, np.int32) if form_of is None else form_of,
            forms,
        )
        return cls.of_entities(concatenate([sources, targets]))._replace(links=links)

    @classmethod
    def of_link_rows(cls, links: Iterable[Link]) -> Self:
        """Make a fragment from links that were read one at a time."""
        rows = list(links)
        form_of, forms = encode_forms(
            (link.kind, link.property, link.restriction, link.cardinality) for link in rows
        )
        return cls.of_links(
            strings(link.source for link in rows),
            strings(link.target for link in rows),
            list(map(LinkForm._make, forms)),
            form_of,
            [link.weight for link in rows],
        )

    @classmethod
    def of_entity_rows(cls, pairs: Iterable[tuple[str, Entity]]) -> Self:
        """Make a fragment from pairs of an id and its entity."""
        entities = list(pairs)
        bits = np.array([_flag_values(entity) for _, entity in entities], bool)
        flags = bits.reshape(-1, len(FLAG_FIELDS)) @ (1 << np.arange(len(FLAG_FIELDS)))
        numbers, values, plain_forms = [], [], []
        for number, (_, entity) in enumerate(entities):
            for field in TEXT_FIELDS:
                for text in getattr(entity, field):
                    value, *language_and_scope = (text,) if isinstance(text, str) else text
                    numbers.append(number)
                    values.append(value)
                    plain_forms.append((field, *language_and_scope))
        form_of, forms = encode_forms(plain_forms)
        texts = Texts(
            np.array(numbers, int), strings(values), form_of, [TextForm(*form) for form in forms]
        )
        return cls(strings(iri for iri, _ in entities), flags.astype(np.uint16), texts)

    @classmethod
    def merge(cls, fragments: Sequence["Fragment"]) -> Self:
        """Merge fragments into one that has each id once, with all that any says of it."""
        fragments = [fragment for fragment in fragments if len(fragment.ids)]
        if not fragments:
            return cls.of_entities(strings([]))
        chunks = (
            pa.chunked_array([fragment.ids for fragment in fragments]).dictionary_encode().chunks
        )
        ids, numbers = chunks[0].dictionary, [chunk.indices.to_numpy() for chunk in chunks]
        flags, pairs = np.zeros(len(ids), np.uint16), list(zip(fragments, numbers, strict=True))
        for fragment, renumbering in pairs:
            flagged = np.flatnonzero(fragment.flags)
            np.bitwise_or.at(flags, renumbering[flagged], fragment.flags[flagged])
        texts = Texts.concatenate(
            [fragment.texts.renumbered(renumbering) for fragment, renumbering in pairs]
        )
        links = Links.concatenate(
            [fragment.links.renumbered(renumbering) for fragment, renumbering in pairs]
        )
        return cls(ids, flags, texts, links)
