"""What a run of whole OBO stanzas says, under their OBO ids."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import (
    Indices,
    Mask,
    Strings,
    encode_distinct,
    lines_of,
    mask,
    rows_of,
    split_once,
)
from ontopart.formats.obo.syntax import BadLineError, Values, free_text, split_trailer
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Detail
from ontopart.model.rows import ID_FIELDS, Kind, Link
from ontopart.model.tables import Flag, LinkForm, TextForm, Texts

HEADER, TERM, TYPEDEF, OTHER = range(4)
_HEADINGS = {"[Term]": TERM, "[Typedef]": TYPEDEF}
_SCOPES = {name.upper(): name for name in ("exact", "broad", "narrow", "related")}
_SYNONYM_TAGS = {"synonym": "related"} | {f"{scope}_synonym": scope for scope in _SCOPES.values()}
_PLAIN_LINKS = {
    (TERM, "equivalent_to"): Kind.EQUIVALENT,
    (TERM, "disjoint_from"): Kind.DISJOINT,
    (TYPEDEF, "is_a"): Kind.SUBPROPERTY,
    (TYPEDEF, "domain"): Kind.DOMAIN,
    (TYPEDEF, "range"): Kind.RANGE,
}
_CARDINALITIES = {
    "cardinality": "QUALIFIEDCARDINALITY",
    "minCardinality": "MINQUALIFIEDCARDINALITY",
    "maxCardinality": "MAXQUALIFIEDCARDINALITY",
}
_MEANT_AS_LINK = re.compile(r"(?i)is.?a|part.?of|parents?|sub.?class.?of|relation(?:ship)?s?")


class Stanzas:
    """The lines of some stanzas, in columns.

    Stanza 0 is whatever comes before the first heading. Lines count from 1.
    """

    def __init__(self, data: memoryview) -> None:
        """Split the data into tags and values, and raise BadLineError for a line that is broken."""
        lines = pc.utf8_trim_whitespace(lines_of(data))
        self.line_count = len(lines)
        is_heading = mask(pc.starts_with(lines, "["))
        every = Values(lines, np.arange(1, len(lines) + 1), np.cumsum(is_heading))
        self._headings = headings = every.where(is_heading)
        self.others: Counter[str] = Counter()
        """The headings that are not read."""
        self._kinds = np.concatenate(([HEADER], self._kinds_of(headings)))

        tagged = every.where(every.matching(r"^[^!#\[]"))
        tags, values = split_once(tagged.texts, ":")
        tagged.require(mask(values.is_valid()), "'tag: value'")
        self._values = tagged._replace(texts=values)
        self._tag_of, distinct = encode_distinct(pc.utf8_rtrim_whitespace(tags))
        self._tags = {tag: code for code, tag in enumerate(distinct)}

        is_entity = np.isin(self._kinds, (TERM, TYPEDEF))
        self.opening_lines = headings.lines[is_entity[1:]]
        self.ids = self._ids(is_entity, np.concatenate(([0], headings.lines)))
        """The id of each Term and Typedef, in the order of `opening_lines`."""
        self._entity_of = np.cumsum(is_entity, dtype=np.int32) - 1
        self._is_term = self._kinds[is_entity] == TERM

    def oddities(self) -> Iterator[tuple[int, str, str, int]]:
        """Yield what may have been meant as a class or a link, as arguments of `Omissions.add`."""
        for heading in self.others.keys() - {"[Instance]", "[Annotation]"}:
            line = self._headings.lines[mask(pc.starts_with(self._headings.texts, heading))]
            kind = "stanzas with an unknown heading are left out"
            yield int(line[0]) if line.size else 0, kind, heading, self.others[heading]
        for tag in filter(_MEANT_AS_LINK.fullmatch, self._tags.keys() - {"is_a", "relationship"}):
            if (line := self.values(tag, TERM).lines).size:
                yield int(line[0]), "links with a tag that OBO lacks are left out", tag, line.size

    def values(self, tag: str, *kinds: int) -> Values:
        """Return the values of a tag in those kinds of stanza, or else in Terms and Typedefs."""
        rows = np.flatnonzero(self._tag_of == self._tags.get(tag, -1))
        texts, lines, stanzas = self._values
        rows = rows[np.isin(self._kinds[stanzas[rows]], kinds or (TERM, TYPEDEF))]
        return Values(pc.utf8_ltrim_whitespace(texts.take(rows)), lines[rows], stanzas[rows])

    def fragment(self, detail: Detail) -> Fragment:
        """Return the entities, texts and links that the stanzas state."""
        flags = np.where(self._is_term, Flag.CLASS, Flag.OBJECT_PROPERTY) | Flag.DECLARED
        flags[self._stating("is_metadata_tag", TYPEDEF)] = Flag.ANNOTATION_PROPERTY | Flag.DECLARED
        flags[self._stating("is_obsolete")] |= Flag.OBSOLETE
        texts = Texts.concatenate(list(self._texts(detail)))
        entities = Fragment(self.ids, flags.astype(np.uint16), texts)
        return Fragment.merge([entities, *self._links()])

    def _kinds_of(self, headings: Values) -> Indices:
        codes, distinct = encode_distinct(headings.texts)
        names = [name if name.endswith("]") else free_text(name) for name in distinct]
        is_closed = np.array([name.endswith("]") for name in names], bool)
        headings.require(is_closed[codes], "a heading such as [Term]")
        for name, count in zip(names, np.bincount(codes).tolist(), strict=True):
            if name not in _HEADINGS:
                self.others[name] += count
        return np.array([_HEADINGS.get(name, OTHER) for name in names], int)[codes]

    def _ids(self, is_entity: Mask, opening_lines: Indices) -> Strings:
        values = self.values("id")
        ids = values.first_id()
        repeats = np.flatnonzero(np.diff(values.stanzas) == 0)
        if repeats.size:
            problem = f"{ids[repeats[0]]} has a second id. Is a [Term] line missing?"
            raise BadLineError(int(values.lines[repeats[0] + 1]), problem)
        lacking = is_entity.copy()
        lacking[values.stanzas] = False
        if lacking.any():
            raise BadLineError(int(opening_lines[lacking][0]), "this stanza has no id")
        return ids

    def _stating(self, tag: str, *kinds: int) -> Indices:
        values = self.values(tag, *kinds)
        return self._entity_of[values.stanzas[values.matching("(?i)^true")]]

    def _texts(self, detail: Detail) -> Iterator[Texts]:
        def texts(values: Values, found: Strings, form: TextForm) -> Texts:
            every = Texts.alike(self._entity_of[values.stanzas], found, form)
            return every.take(np.flatnonzero(mask(pc.not_equal(found, ""))))

        values = self.values("name")
        yield texts(values, values.free_texts(), TextForm("labels"))
        kinds = (TYPEDEF,) if detail == Detail.OUTLINE else (TERM, TYPEDEF)
        if detail == Detail.OUTLINE:
            # A broken file is refused however little of it is wanted.
            for tag in ("def", *_SYNONYM_TAGS):
                self.values(tag, TERM).check_quotes()
        values = self.values("comment", *kinds)
        yield texts(values, values.free_texts(), TextForm("comments"))
        values = self.values("def", *kinds)
        yield texts(values, values.quoted()[0], TextForm("definitions"))
        tags = {tag: field for field, (tag, _) in ID_FIELDS.items()} | {"xref_analog": "xrefs"}
        for tag, field in tags.items():
            values = self.values(tag, *kinds)
            bare = values._replace(texts=split_once(values.texts, ' "')[0])
            yield texts(values, bare.free_texts(), TextForm(field))
        # A term with no name may be shown by a synonym.
        has_nameless = self.values("name").stanzas.size < len(self.ids)
        for tag, default in _SYNONYM_TAGS.items():
            values = self.values(tag, *(() if has_nameless else kinds))
            found, words = values.quoted()
            codes, distinct = encode_distinct(words)
            scopes = np.array([_SCOPES.get(word, default) for word in distinct])[codes]
            for scope in _SCOPES.values():
                in_scope = scopes == scope
                yield texts(
                    values.where(in_scope), found.filter(in_scope), TextForm("synonyms", "", scope)
                )

    def _links(self) -> Iterator[Fragment]:
        for (kind, tag), link_kind in _PLAIN_LINKS.items():
            yield self._to_first_id(self.values(tag, kind), link_kind)
        members = self.values("union_of", TERM)
        yield Fragment.of_links(
            members.first_id(), self._owners(members), [LinkForm(Kind.SUBCLASS)]
        )
        conjuncts = self.values("intersection_of", TERM)
        is_restriction = conjuncts.has_two_ids()
        for values in (self.values("is_a", TERM), conjuncts.where(~is_restriction)):
            is_general = values.matching("gci_relation")
            yield self._to_first_id(values.where(~is_general), Kind.SUBCLASS)
            yield self._to_first_id(values.where(is_general), Kind.REFERS_TO)
        for values in (self.values("relationship", TERM), conjuncts.where(is_restriction)):
            yield from self._restrictions(values)

    def _owners(self, values: Values) -> Strings:
        return self.ids.take(self._entity_of[values.stanzas])

    def _to_first_id(self, values: Values, kind: str) -> Fragment:
        return Fragment.of_links(self._owners(values), values.first_id(), [LinkForm(kind)])

    def _restrictions(self, values: Values) -> Iterator[Fragment]:
        is_modified = values.matching(r"\{.*(ardinality|all_only|gci_relation)")
        plain, modified = values.where(~is_modified), values.where(is_modified)
        relations, fillers = plain.two_ids()
        codes, distinct = encode_distinct(relations)
        forms = [LinkForm(Kind.SUBCLASS_RESTRICTION, relation, "SOME") for relation in distinct]
        yield Fragment.of_links(self._owners(plain), fillers, forms, codes)
        rows = rows_of(self._owners(modified), *modified.two_ids(), modified.texts)
        yield Fragment.of_link_rows(link for row in rows for link in _qualified_links(*row))


def _qualified_links(owner: str, relation: str, filler: str, value: str) -> list[Link]:
    """Return the links of a relationship whose trailing qualifiers change what it means."""
    qualifiers = dict(split_trailer(value)[1])
    if "gci_relation" in qualifiers:
        return [Link(owner, Kind.REFERS_TO, filler, relation)]
    link = Link(owner, Kind.SUBCLASS_RESTRICTION, filler, relation)
    return [
        link._replace(restriction=name, cardinality=int(qualifiers[key]))
        for key, name in _CARDINALITIES.items()
        if re.fullmatch("[0-9]{1,18}", qualifiers.get(key, ""))
    ] or [link._replace(restriction="ALL" if qualifiers.get("all_only") == "true" else "SOME")]
