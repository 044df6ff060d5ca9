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
    encoded,
    lines_of,
    mask,
    rows_of,
    split_once,
)
from ontopart.formats.obo.syntax import BadLineError, Values, unquoted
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
_MODIFIER = re.compile(r'(\w+)\s*=\s*"?([^",}]*)')


class Stanzas:
    """Stanza 0 is whatever comes before the first heading. Lines count from 1."""

    def __init__(self, data: memoryview) -> None:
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
        self._tag_of, distinct = encoded(pc.utf8_rtrim_whitespace(tags))
        self._tags = {tag: code for code, tag in enumerate(distinct)}

        is_entity = np.isin(self._kinds, (TERM, TYPEDEF))
        self.opening_lines = headings.lines[is_entity[1:]]
        self.ids = self._ids(is_entity, np.concatenate(([0], headings.lines)))
        """Of each Term and Typedef, as `opening_lines` is."""
        self._entity_of = np.cumsum(is_entity, dtype=np.int32) - 1
        self._is_term = self._kinds[is_entity] == TERM

    def oddities(self) -> Iterator[tuple[int, str, str, int]]:
        """What may have been meant as a class or a link, as the arguments of `Omissions.add`."""
        for heading in self.others.keys() - {"[Instance]", "[Annotation]"}:
            line = self._headings.lines[mask(pc.starts_with(self._headings.texts, heading))]
            kind = "stanzas with an unknown heading are left out"
            yield int(line[0]) if line.size else 0, kind, heading, self.others[heading]
        for tag in filter(_MEANT_AS_LINK.fullmatch, self._tags.keys() - {"is_a", "relationship"}):
            if (line := self.values(tag, TERM).lines).size:
                yield int(line[0]), "links with a tag that OBO lacks are left out", tag, line.size

    def values(self, tag: str, *kinds: int) -> Values:
        rows = np.flatnonzero(self._tag_of == self._tags.get(tag, -1))
        texts, lines, stanzas = self._values
        rows = rows[np.isin(self._kinds[stanzas[rows]], kinds or (TERM, TYPEDEF))]
        return Values(pc.utf8_ltrim_whitespace(texts.take(rows)), lines[rows], stanzas[rows])

    def fragment(self, detail: Detail) -> Fragment:
        flags = np.where(self._is_term, Flag.CLASS, Flag.OBJECT_PROPERTY) | Flag.DECLARED
        flags[self._stating("is_metadata_tag", TYPEDEF)] = Flag.ANNOTATION_PROPERTY | Flag.DECLARED
        flags[self._stating("is_obsolete")] |= Flag.OBSOLETE
        texts = Texts.joined(list(self._texts(detail)))
        entities = Fragment(self.ids, flags.astype(np.uint16), texts)
        return Fragment.merged([entities, *self._links()])

    def _kinds_of(self, headings: Values) -> Indices:
        codes, distinct = encoded(headings.texts)
        names = [name if name.endswith("]") else unquoted(name) for name in distinct]
        is_closed = np.array([name.endswith("]") for name in names], bool)
        headings.require(is_closed[codes], "a heading such as [Term]")
        for name, count in zip(names, np.bincount(codes).tolist(), strict=True):
            if name not in _HEADINGS:
                self.others[name] += count
        return np.array([_HEADINGS.get(name, OTHER) for name in names], int)[codes]

    def _ids(self, is_entity: Mask, opening_lines: Indices) -> Strings:
        values = self.values("id")
        ids = values.first_id()
        for row in np.flatnonzero(np.diff(values.stanzas) == 0):
            problem = f"{ids[row]} has a second id. Is a [Term] line missing?"
            raise BadLineError(int(values.lines[row + 1]), problem)
        lacking = is_entity.copy()
        lacking[values.stanzas] = False
        for line in opening_lines[lacking]:
            raise BadLineError(int(line), "this stanza has no id")
        return ids

    def _stating(self, tag: str, *kinds: int) -> Indices:
        values = self.values(tag, *kinds)
        return self._entity_of[values.stanzas[values.matching("(?i)^true")]]

    def _texts(self, detail: Detail) -> Iterator[Texts]:
        def texts(values: Values, found: Strings, form: TextForm) -> Texts:
            every = Texts.alike(self._entity_of[values.stanzas], found, form)
            return every.take(np.flatnonzero(mask(pc.not_equal(found, ""))))

        yield texts(values := self.values("name"), values.unquoted(), TextForm("labels"))
        kinds = (TERM, TYPEDEF) if detail == "whole" else (TYPEDEF,)
        for tag in ("def", *_SYNONYM_TAGS) if detail != "whole" else ():
            self.values(tag, TERM).check_quotes()
        values = self.values("comment", *kinds)
        yield texts(values, values.unquoted(), TextForm("comments"))
        values = self.values("def", *kinds)
        yield texts(values, values.quoted()[0], TextForm("definitions"))
        tags = {tag: field for field, (tag, _) in ID_FIELDS.items()} | {"xref_analog": "xrefs"}
        for tag, field in tags.items():
            values = self.values(tag, *kinds)
            bare = values._replace(texts=split_once(values.texts, ' "')[0])
            yield texts(values, bare.unquoted(), TextForm(field))
        for tag, default in _SYNONYM_TAGS.items():
            values = self.values(tag, *kinds)
            found, words = values.quoted()
            codes, distinct = encoded(words)
            scopes = np.array([_SCOPES.get(word, default) for word in distinct])[codes]
            for scope in _SCOPES.values():
                own = scopes == scope
                yield texts(values.where(own), found.filter(own), TextForm("synonyms", "", scope))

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
        codes, distinct = encoded(relations)
        forms = [LinkForm(Kind.SUBCLASS_RESTRICTION, relation, "SOME") for relation in distinct]
        yield Fragment.of_links(self._owners(plain), fillers, forms, codes)
        rows = rows_of(self._owners(modified), *modified.two_ids(), modified.texts)
        yield Fragment.of_link_rows(link for row in rows for link in _modified(*row))


def _modified(owner: str, relation: str, filler: str, value: str) -> list[Link]:
    """The links of a relationship whose trailing modifiers change what it means."""
    modifiers = dict(_MODIFIER.findall(value.partition("{")[2]))
    if "gci_relation" in modifiers:
        return [Link(owner, Kind.REFERS_TO, filler, relation)]
    link = Link(owner, Kind.SUBCLASS_RESTRICTION, filler, relation)
    return [
        link._replace(restriction=name, cardinality=int(modifiers[key]))
        for key, name in _CARDINALITIES.items()
        if re.fullmatch("[0-9]{1,18}", modifiers.get(key, ""))
    ] or [link._replace(restriction="ALL" if modifiers.get("all_only") == "true" else "SOME")]
