"""The OBO flat file format, versions 1.0 to 1.4.

Written here because fastobo and horned-owl both refuse published files such as ChEBI 105, whose
cross-references hold spaces, and take many times as long on those that they accept.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ontopart._util.columns import (
    Indices,
    Strings,
    concatenated,
    in_threads,
    joined,
    mask,
    positions,
    rows_of,
    split_once,
    strings,
)
from ontopart.formats.obo.stanzas import HEADER, Stanzas
from ontopart.formats.obo.syntax import BadLineError, unescaped
from ontopart.formats.omissions import Omissions
from ontopart.formats.originals import OboFile
from ontopart.formats.owl.rdf import escape_iri
from ontopart.formats.owl.syntaxes import read_functional
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Detail
from ontopart.model.rows import Entity, Synonym
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import OBO, STANDARD_PREFIXES, expand_obo_id

# A part takes about ten times its size while it is read, and each thread reads one.
_PART_BYTES = 4 << 20


class _Part(NamedTuple):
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
    parts = _parts(document, detail)
    header, statements = parts[0], Statements(imports=parts[0].imports)
    names = [name.removesuffix(".obo").removesuffix(".owl") for name in header.names]
    statements.ontology_iris = {name if "://" in name else f"{OBO}{name}.owl" for name in names}
    for heading, count in sum((part.others for part in parts), Counter[str]()).items():
        statements.contents[f"{heading} stanzas"] = count
    offsets = list(accumulate((part.line_count for part in parts), initial=0))
    omissions = Omissions(document.name)
    for part, offset in zip(parts, offsets, strict=False):
        for line, kind, example, count in part.oddities:
            omissions.add(offset + line, kind, example, count)
    omissions.tell()
    lines = np.concatenate([p.opening_lines + at for p, at in zip(parts, offsets, strict=False)])
    stanza_ids = concatenated(part.ids for part in parts)
    relations = {form.property for part in parts for form in part.fragment.links.forms}
    fragments = [
        *(part.fragment for part in parts),
        Fragment.of_entities(strings(filter(None, relations))),
    ]

    # IRIs come last, since Typedefs can change them.
    name = names[-1] if names else "TEMP"
    shorthands = _shorthands(fragments)
    iris = _Iris(
        dict(header.prefixes), f"{name}#" if "://" in name else f"{OBO}{name}#", shorthands
    )
    named = in_threads(iris.of_fragment, fragments)
    aliases = [(iris.of(i), Entity(synonyms=(Synonym(i, "", "alternative"),))) for i in shorthands]
    statements.fragments = [*named, Fragment.of_entity_rows(aliases)]
    for text in header.owl_axioms:
        own = replace(
            document, name=f"{document.name}, in owl-axioms", data=unescaped(text).encode()
        )
        statements.absorb(read_functional(own))
    ids, full = (pa.chunked_array([f.ids for f in own]) for own in (fragments, named))
    statements.original = OboFile(document, (lines, stanza_ids), (ids, full))
    return statements


def _parts(document: Document, detail: Detail) -> list[_Part]:
    data, starts = document.data, [0]
    while (heading := data.find(b"\n[", starts[-1] + _PART_BYTES)) >= 0:
        starts.append(heading + 1)

    def read(span: tuple[int, int]) -> _Part:
        try:
            stanzas = Stanzas(memoryview(data)[slice(*span)])
            return _Part(
                *(stanzas.fragment(detail), stanzas.ids, stanzas.opening_lines),
                *(stanzas.line_count, stanzas.others),
                stanzas.values("ontology", HEADER).unquoted().to_pylist(),
                list(rows_of(*stanzas.values("idspace", HEADER).two_ids())),
                stanzas.values("import", HEADER).unquoted().to_pylist(),
                stanzas.values("owl-axioms", HEADER).texts.to_pylist(),
                sorted(stanzas.oddities()),
            )
        except BadLineError as error:
            raise document.error(document.line_at(span[0]) + error.line - 1, str(error)) from None

    return in_threads(read, pairwise([*starts, len(data)]))


def _shorthands(fragments: list[Fragment]) -> dict[str, str]:
    """A relation with a bare id such as part_of stands for the one that it cross-references."""
    candidates = defaultdict(list)
    for fragment in fragments:
        xrefs = fragment.texts.of_field("xrefs")
        xrefs = xrefs.take(np.flatnonzero(fragment.flags[xrefs.entities] & Flag.CLASS == 0))
        for identifier, xref in rows_of(fragment.ids.take(xrefs.entities), xrefs.values):
            if ":" in xref and ":" not in identifier:
                candidates[identifier].append(xref)
    return {i: min(own, key=lambda x: x[:3] not in ("BFO", "RO:")) for i, own in candidates.items()}


class _Iris:
    def __init__(
        self, prefixes: dict[str, str], namespace: str, shorthands: dict[str, str]
    ) -> None:
        self._prefixes = STANDARD_PREFIXES | prefixes
        self._namespace, self._shorthands = namespace, shorthands

    def of(self, identifier: str) -> str:
        identifier = self._shorthands.get(identifier, identifier)
        if ":" not in identifier:
            return escape_iri(self._namespace + identifier)
        return escape_iri(expand_obo_id(identifier, self._prefixes))

    def of_fragment(self, fragment: Fragment) -> Fragment:
        links = fragment.links
        forms = [f._replace(property=f.property and self.of(f.property)) for f in links.forms]
        return fragment._replace(ids=self._of_each(fragment.ids), links=links._replace(forms=forms))

    def _of_each(self, ids: Strings) -> Strings:
        prefixes, locals_ = split_once(ids, ":")
        is_usual = mask(pc.match_substring_regex(ids, r"^\w+:\w+$"))
        is_usual &= positions(prefixes, strings(["urn", *self._prefixes])) < 0
        iris = joined(OBO, prefixes, "_", locals_)
        others = strings(map(self.of, ids.filter(~is_usual).to_pylist()))
        return pc.replace_with_mask(iris, ~is_usual, others) if len(others) else iris
