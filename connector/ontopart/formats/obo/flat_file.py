"""The OBO flat file format, versions 1.0 to 1.4.

Written here because fastobo and horned-owl both refuse published files such as ChEBI 105, whose
cross-references hold spaces, and take many times as long on those that they accept.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ontopart._util.columns import (
    Indices,
    Strings,
    concatenate,
    lines_of,
    map_in_threads,
    rows_of,
    strings,
)
from ontopart.formats.obo.identifiers import (
    IriScheme,
    find_shorthands,
    ontology_iri,
    without_suffix,
)
from ontopart.formats.obo.stanzas import HEADER, Stanzas
from ontopart.formats.obo.syntax import BadLineError, unescape
from ontopart.formats.omissions import Omissions
from ontopart.formats.originals import OboFile
from ontopart.formats.owl.syntaxes import read_functional
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Detail
from ontopart.model.rows import Entity, Synonym
from ontopart.model.tables import Flag

# A part takes about ten times its size while it is read, and each thread reads one.
_PART_BYTES = 4 << 20
# Where a relation is given by its id, the comment begins with that one's name, and so is not read.
_COMMENTED_LINK = r"^(?:is_a:|relationship: *[^\s:]+) *(?P<id>[^\s!]+) [^!]*! *(?P<name>.*\S)"


class _Part(NamedTuple):
    """What one run of whole stanzas says. Only the first has a header."""

    fragment: Fragment
    ids: Strings
    opening_lines: Indices
    line_count: int
    others: Counter[str]
    names: list[str]
    prefixes: list[tuple[str, str]]
    imports: list[str]
    owl_axioms: list[str]
    oddities: list[tuple[int, str, str, int]]


def read_obo(document: Document, detail: Detail) -> Statements:
    """Read an OBO file, in parts that threads share."""
    parts = _read_parts(document, detail)
    header = parts[0]
    names = list(map(without_suffix, header.names))
    statements = Statements(imports=header.imports, ontology_iris=set(map(ontology_iri, names)))
    for heading, count in sum((part.others for part in parts), Counter[str]()).items():
        statements.contents[f"{heading} stanzas"] = count
    lines_before = accumulate((part.line_count for part in parts), initial=0)
    omissions, opening_lines = Omissions(document.name), []
    for part, offset in zip(parts, lines_before, strict=False):
        opening_lines.append(part.opening_lines + offset)
        for line, kind, example, count in part.oddities:
            omissions.add(offset + line, kind, example, count)
    omissions.tell()
    relations = {form.property for part in parts for form in part.fragment.links.forms}
    by_id = [part.fragment for part in parts]
    by_id.append(Fragment.of_entities(strings(filter(None, relations))))
    by_id.append(_names_of_undeclared(document, parts))

    # IRIs come last, since Typedefs can change them.
    scheme = IriScheme(names, dict(header.prefixes), find_shorthands(_relation_xrefs(by_id)))
    by_iri = map_in_threads(partial(_expand_ids, scheme), by_id)
    aliases = [
        (scheme.iri(shorthand), Entity(synonyms=(Synonym(shorthand, "", "alternative"),)))
        for shorthand in scheme.shorthands
    ]
    statements.fragments = [*by_iri, Fragment.of_entity_rows(aliases)]
    for text in header.owl_axioms:
        name, data = f"{document.name}, in owl-axioms", unescape(text).encode()
        statements.absorb(read_functional(replace(document, name=name, data=data)))
    statements.original = OboFile(
        document,
        lines_and_ids=(np.concatenate(opening_lines), concatenate(part.ids for part in parts)),
        ids_and_iris=(
            pa.chunked_array([fragment.ids for fragment in by_id]),
            pa.chunked_array([fragment.ids for fragment in by_iri]),
        ),
    )
    return statements


def _read_parts(document: Document, detail: Detail) -> list[_Part]:
    data, starts = document.data, [0]
    while (heading := data.find(b"\n[", starts[-1] + _PART_BYTES)) >= 0:
        starts.append(heading + 1)

    def read(span: tuple[int, int]) -> _Part:
        start, end = span
        try:
            stanzas = Stanzas(memoryview(data)[start:end])
            return _Part(
                fragment=stanzas.fragment(detail),
                ids=stanzas.ids,
                opening_lines=stanzas.opening_lines,
                line_count=stanzas.line_count,
                others=stanzas.others,
                names=stanzas.values("ontology", HEADER).free_texts().to_pylist(),
                prefixes=list(rows_of(*stanzas.values("idspace", HEADER).two_ids())),
                imports=stanzas.values("import", HEADER).free_texts().to_pylist(),
                owl_axioms=stanzas.values("owl-axioms", HEADER).texts.to_pylist(),
                oddities=sorted(stanzas.oddities()),
            )
        except BadLineError as error:
            raise document.error(document.line_at(start) + error.line - 1, str(error)) from None

    return map_in_threads(read, pairwise([*starts, len(data)]))


def _names_of_undeclared(document: Document, parts: list[_Part]) -> Fragment:
    """Return the names that comments give the parents and fillers that have no stanza."""
    undeclared = concatenate(
        part.fragment.ids.filter(part.fragment.flags == 0) for part in parts
    ).unique()
    declared = concatenate(part.ids.filter(pc.is_in(part.ids, undeclared)) for part in parts)
    undeclared = undeclared.filter(pc.invert(pc.is_in(undeclared, declared)))
    if not len(undeclared):
        return Fragment.of_entities(undeclared)
    found = pc.extract_regex(lines_of(memoryview(document.data)), _COMMENTED_LINK).drop_null()
    found = found.filter(pc.is_in(found.field("id"), undeclared))
    names = set(rows_of(found.field("id"), found.field("name")))
    return Fragment.of_entity_rows(
        (id_, Entity(synonyms=(Synonym(name, "", "hidden"),)))
        for id_, name in sorted(names)
        if name != id_
    )


def _relation_xrefs(fragments: list[Fragment]) -> Iterator[tuple[str, str]]:
    """Yield each relation's id with each of its cross-references."""
    for fragment in fragments:
        xrefs = fragment.texts.of_field("xrefs")
        xrefs = xrefs.take(np.flatnonzero(fragment.flags[xrefs.entities] & Flag.CLASS == 0))
        yield from rows_of(fragment.ids.take(xrefs.entities), xrefs.values)


def _expand_ids(scheme: IriScheme, fragment: Fragment) -> Fragment:
    links = fragment.links
    forms = [
        form._replace(property=form.property and scheme.iri(form.property)) for form in links.forms
    ]
    return fragment._replace(ids=scheme.iris(fragment.ids), links=links._replace(forms=forms))
