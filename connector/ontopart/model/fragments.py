"""What readers make in bulk, to be merged into an Ontology."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple, Self

import numpy as np
import pyarrow as pa

from flowcluster.arrays import Floats
from ontopart._util.columns import Indices, Strings, concatenated, strings
from ontopart.model.rows import Entity, Link
from ontopart.model.tables import (
    FLAG_FIELDS,
    TEXT_FIELDS,
    FlagBits,
    LinkForm,
    Links,
    TextForm,
    Texts,
    coded,
)

_flag_values = attrgetter(*FLAG_FIELDS)
_NO_TEXTS, _NO_LINKS = Texts.joined([]), Links.joined([])


class Fragment(NamedTuple):
    """Some of what an ontology says. Its ids are in any order, and may repeat."""

    ids: Strings
    flags: FlagBits
    texts: Texts = _NO_TEXTS
    links: Links = _NO_LINKS

    @classmethod
    def of_entities(cls, ids: Strings, flags: int | Indices = 0) -> Self:
        return cls(ids, np.full(len(ids), flags, np.uint16))

    @classmethod
    def of_texts(
        cls, ids: Strings, values: Strings, form_of: Indices, forms: Sequence[TextForm]
    ) -> Self:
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
        """Without `form_of`, all have the first form."""
        rows = np.arange(len(sources))
        links = Links(
            rows,
            rows + rows.size,
            np.full(rows.size, np.nan) if weights is None else np.array(weights, float),
            np.zeros(rows.size, np.int32) if form_of is None else form_of,
            forms,
        )
        return cls.of_entities(concatenated([sources, targets]))._replace(links=links)

    @classmethod
    def of_link_rows(cls, links: Iterable[Link]) -> Self:
        rows = list(links)
        form_of, forms = coded(link[1:2] + link[3:6] for link in rows)
        return cls.of_links(
            strings(link.source for link in rows),
            strings(link.target for link in rows),
            list(map(LinkForm._make, forms)),
            form_of,
            [link.weight for link in rows],
        )

    @classmethod
    def of_entity_rows(cls, pairs: Iterable[tuple[str, Entity]]) -> Self:
        """From ids with their entities."""
        entities = list(pairs)
        bits = np.array([_flag_values(entity) for _, entity in entities], bool)
        flags = bits.reshape(-1, len(FLAG_FIELDS)) @ (1 << np.arange(len(FLAG_FIELDS)))
        rows = [
            (number, text, (field,))
            if isinstance(text, str)
            else (number, text[0], (field, *text[1:]))
            for number, (_, entity) in enumerate(entities)
            for field in TEXT_FIELDS
            for text in getattr(entity, field)
        ]
        form_of, forms = coded(row[2] for row in rows)
        numbers, values = np.array([row[0] for row in rows], int), strings(row[1] for row in rows)
        texts = Texts(numbers, values, form_of, [TextForm(*form) for form in forms])
        return cls(strings(iri for iri, _ in entities), flags.astype(np.uint16), texts)

    @classmethod
    def merged(cls, fragments: Sequence["Fragment"]) -> Self:
        """With each id once, and all that any of them says of it."""
        fragments = [f for f in fragments if len(f.ids)]
        if not fragments:
            return cls.of_entities(strings([]))
        chunks = pa.chunked_array([f.ids for f in fragments]).dictionary_encode().chunks
        ids, numbers = chunks[0].dictionary, [chunk.indices.to_numpy() for chunk in chunks]
        flags, pairs = np.zeros(len(ids), np.uint16), list(zip(fragments, numbers, strict=True))
        for fragment, own in pairs:
            flagged = np.flatnonzero(fragment.flags)
            np.bitwise_or.at(flags, own[flagged], fragment.flags[flagged])
        texts = Texts.joined([fragment.texts.renumbered(own) for fragment, own in pairs])
        links = Links.joined([fragment.links.renumbered(own) for fragment, own in pairs])
        return cls(ids, flags, texts, links)
