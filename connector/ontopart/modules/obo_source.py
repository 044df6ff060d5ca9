"""An ontology's OBO stanzas: as its files have them, or else made from the model."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ontopart.formats.obo.clauses import clauses_of, frames_of, headings_in
from ontopart.formats.obo.identifiers import Identifiers
from ontopart.formats.originals import OboFile
from ontopart.model.ontology import Ontology
from ontopart.model.rows import ID_FIELDS, Kind, Link, preferred
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import RDFS, short_id

_BARE_IDS = re.compile(
    r"^((?:id|is_a|union_of|equivalent_to|disjoint_from|domain|range|instance_of|subset|subsetdef"
    r"|synonymtypedef|property_value|replaced_by|consider):[ \t]*+"
    r"|(?:relationship|intersection_of):[ \t]*+(?:\S++[ \t]++(?![!{\r\n]))?+"
    r'|synonym:[ \t]*"(?:[^"\\\n]++|\\.)*+"[ \t]*[A-Z]+[ \t]++)([^\s:!{["]++)(?!:)',
    re.MULTILINE,
)
_BARE_VALUES = re.compile(
    r'^(property_value:[ \t]*+\S++[ \t]++)([^\s:!{["]++)(?=[ \t]*+(?:[!{]|$))', re.MULTILINE
)
# Here a bare id is both a text and an IRI under the ontology's name, which only the root has.
_FOR_THE_ROOT = re.compile(r"^alt_id:[ \t]*[^\s:]+(?:[ \t].*)?\n", re.MULTILINE)
# A second stanza of a class repeats this, or it would get the default namespace as well.
NAMESPACE = re.compile(r"^namespace:.*\n", re.MULTILINE)
_TAGS = {
    Kind.SUBCLASS: "is_a",
    Kind.SUBPROPERTY: "is_a",
    Kind.EQUIVALENT: "equivalent_to",
    Kind.DISJOINT: "disjoint_from",
    Kind.DOMAIN: "domain",
    Kind.RANGE: "range",
}
_BOUNDS = {"MIN": "minCardinality", "MAX": "maxCardinality"}


@dataclass
class Stanzas:
    header: list[str] = field(default_factory=list)
    """Its lines."""
    texts: defaultdict[str, str] = field(default_factory=lambda: defaultdict(str))
    """By IRI. What is neither Term nor Typedef is under the empty text."""
    ids: dict[str, str] = field(default_factory=dict)
    """By IRI."""


def class_iris(iris: Mapping[str, str], ontology: Ontology) -> dict[str, str]:
    """Those of the IRIs, by id, that are of classes."""
    classes = set(ontology.ids.filter(ontology.has(Flag.CLASS)).to_pylist())
    return {id_: iri for id_, iri in iris.items() if iri in classes}


def of_files(files: Sequence[OboFile], ontology: Ontology) -> Stanzas:
    """A bare id takes its IRI from the ontology's name, which no module has, so it is spelt out."""
    stanzas = Stanzas()
    for file in files:
        lines = file.document.data.decode().split("\n")
        starts = [*headings_in(lines), len(lines)]
        texts = {n: "\n".join(lines[n:end]).strip() + "\n" for n, end in pairwise(starts)}
        header = [line.rstrip() for line in lines[: starts[0]] if line.strip()]
        _, typedefs = frames_of("".join(t for t in texts.values() if t.startswith("[Typedef]")))
        classes, relations = class_iris(file.iris, ontology), {frame.id for frame in typedefs}
        ids = Identifiers(clauses_of(header), typedefs, classes)
        # A relation keeps its bare id, as a shorthand for the IRI that it cross-references.
        for id_, iri in sorted(file.iris.items()):
            if ":" not in id_ and id_ not in classes and id_ not in relations:
                stanzas.texts[iri] = f"[Typedef]\nid: {id_}\nxref: {ids.iri(id_)}\n\n"
        kept = relations | (file.iris.keys() - classes.keys())
        header = [_spelt_out(line, ids, kept) for line in header]
        stanzas.header += header if file is files[0] else filter(is_vocabulary, header)
        stanzas.ids |= {i: id_ if ":" in id_ or id_ in kept else i for id_, i in file.iris.items()}
        for start, text in texts.items():
            id_ = file.ids.get(start + 1, "")
            if id_ in relations and ":" not in id_ and id_ not in ids.shorthands:
                text += f"xref: {ids.iri(id_)}\n"
            text = _spelt_out(text, ids, kept)
            if id_ in classes and (moved := _FOR_THE_ROOT.findall(text)):
                opening = f"[Term]\nid: {stanzas.ids[file.iris[id_]]}\n"
                stanzas.texts[""] += "".join([opening, *NAMESPACE.findall(text), *moved, "\n"])
                text = _FOR_THE_ROOT.sub("", text)
            stanzas.texts[id_ and file.iris[id_]] += text + "\n"
    return stanzas


def is_vocabulary(line: str) -> bool:
    """Whether stanzas need this line of the header to mean what they do."""
    tags = ("idspace", "subsetdef", "synonymtypedef", "default-namespace", "treat-xrefs")
    return line.startswith(tags)


def _spelt_out(text: str, ids: Identifiers, kept: Container[str]) -> str:
    for pattern in (_BARE_IDS, _BARE_VALUES):
        text = pattern.sub(lambda m: m[0] if m[2] in kept else m[1] + ids.iri(m[2]), text)
    return text


def of_model(ontology: Ontology) -> Stanzas:
    """OBO has no languages, so a label in another becomes a synonym."""
    stanzas, links = Stanzas(), defaultdict[str, list[str]](list)
    for link in ontology.link_rows():
        links[link.source] += _link_lines(link)
    for iri, entity in sorted(ontology.entities.items()):
        if not (entity.is_class or entity.is_object_property):
            continue
        name = ontology.label_of(iri) if entity.labels else None
        lines = ["[Term]" if entity.is_class else "[Typedef]", f"id: {obo_id(iri)}"]
        lines += [f"name: {escaped(name)}"] if name else []
        for form, texts in (('def: "{}" []', entity.definitions), ("comment: {}", entity.comments)):
            lines += [form.format(escaped(preferred(texts, ontology.language)))] if texts else []
        synonyms = {(text.value, "exact") for text in entity.labels if text.value != name}
        for value, scope in sorted(synonyms | {(s.value, s.scope) for s in entity.synonyms}):
            known = scope if scope in ("exact", "broad", "narrow") else "related"
            lines.append(f'synonym: "{escaped(value)}" {known.upper()} []')
        for kind, (tag, _) in ID_FIELDS.items():
            lines += (f"{tag}: " + escaped(i).replace(" ", r"\W") for i in getattr(entity, kind))
        lines += sorted(set(links[iri]))
        lines += ["is_obsolete: true"] if entity.obsolete else []
        stanzas.texts[iri] = "\n".join(lines) + "\n\n"
    return stanzas


def _link_lines(link: Link) -> Iterator[str]:
    target = obo_id(link.target)
    if link.kind in _TAGS:
        yield f"{_TAGS[link.kind]}: {target}"
    elif link.property and link.restriction and link.restriction != "VALUE":
        modifier = ' {all_only="true"}' if link.restriction == "ALL" else ""
        if link.cardinality is not None:
            modifier = (
                f' {{{_BOUNDS.get(link.restriction[:3], "cardinality")}="{link.cardinality}"}}'
            )
        yield f"relationship: {obo_id(link.property)} {target}{modifier}"
    else:
        yield f"property_value: {RDFS}seeAlso {target}"


def obo_id(iri: str) -> str:
    return short_id(iri).replace("!", r"\!")


def escaped(text: str) -> str:
    plain = re.sub(r'([\\"!{}])', r"\\\1", text)
    return re.sub(r"\r\n?|\n", r"\\n", plain).replace("\t", r"\t")
