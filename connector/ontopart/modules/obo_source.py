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
from ontopart.model.rows import ID_FIELDS, Kind, Link, preferred_text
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
    """An ontology as the text of an OBO file, cut up by what each stanza is about."""

    header: list[str] = field(default_factory=list)
    """The header's lines."""
    texts: defaultdict[str, str] = field(default_factory=lambda: defaultdict(str))
    """The stanzas of each IRI. What is neither Term nor Typedef is under the empty text."""
    ids: dict[str, str] = field(default_factory=dict)
    """The id that each IRI is written as."""
    module_headers: dict[str, list[str]] = field(default_factory=dict)
    """The lines that people have added to the header of each imported module, by its IRI."""


def class_iris(iris: Mapping[str, str], ontology: Ontology) -> dict[str, str]:
    """Return those of the IRIs, by id, that are of classes."""
    classes = set(ontology.ids.filter(ontology.has(Flag.CLASS)).to_pylist())
    return {id_: iri for id_, iri in iris.items() if iri in classes}


def stanzas_of_files(files: Sequence[OboFile], ontology: Ontology) -> Stanzas:
    """Cut OBO files into stanzas.

    A bare id takes its IRI from the ontology's name, which no module has, so it is spelt out.
    """
    stanzas = Stanzas()
    for file in files:
        lines = file.document.data.decode().split("\n")
        starts = [*headings_in(lines), len(lines)]
        texts = {
            start: "\n".join(lines[start:end]).strip() + "\n" for start, end in pairwise(starts)
        }
        header = [line.rstrip() for line in lines[: starts[0]] if line.strip()]
        _, typedefs = frames_of(
            "".join(text for text in texts.values() if text.startswith("[Typedef]"))
        )
        classes, relations = class_iris(file.iris, ontology), {frame.id for frame in typedefs}
        ids = Identifiers(clauses_of(header), typedefs, classes)
        # A relation keeps its bare id, as a shorthand for the IRI that it cross-references.
        for id_, iri in sorted(file.iris.items()):
            if ":" not in id_ and id_ not in classes and id_ not in relations:
                stanzas.texts[iri] = f"[Typedef]\nid: {id_}\nxref: {ids.iri(id_)}\n\n"
        kept = relations | (file.iris.keys() - classes.keys())
        header = [_spell_out(line, ids, kept) for line in header]
        if file is files[0]:
            stanzas.header += header
        else:
            vocabulary = filter(is_vocabulary, header)
            stanzas.header += [line for line in vocabulary if line not in stanzas.header]
            stanzas.module_headers |= _find_added_lines(header)
        stanzas.ids |= {
            iri: id_ if ":" in id_ or id_ in kept else iri for id_, iri in file.iris.items()
        }
        for start, text in texts.items():
            id_ = file.ids.get(start + 1, "")
            if id_ in relations and ":" not in id_ and id_ not in ids.scheme.shorthands:
                text += f"xref: {ids.iri(id_)}\n"
            text = _spell_out(text, ids, kept)
            if id_ in classes and (moved := _FOR_THE_ROOT.findall(text)):
                opening = f"[Term]\nid: {stanzas.ids[file.iris[id_]]}\n"
                stanzas.texts[""] += "".join([opening, *NAMESPACE.findall(text), *moved, "\n"])
                text = _FOR_THE_ROOT.sub("", text)
            stanzas.texts[id_ and file.iris[id_]] += text + "\n"
    if len(files) > 1:
        stanzas.texts.update({iri: _without_stubs(text) for iri, text in stanzas.texts.items()})
    return stanzas


def _find_added_lines(header: list[str]) -> dict[str, list[str]]:
    """Return the lines of a module's header that no export wrote, by the module's IRI."""
    name = next((line for line in header if line.startswith("ontology:")), "")
    title = next((line for line in header if line.startswith("remark:")), "")
    added = [
        line
        for line in header
        if line not in (name, title)
        and not (is_vocabulary(line) or line.startswith("format-version"))
    ]
    return {name.removeprefix("ontology:").strip(): added}


def _without_stubs(text: str) -> str:
    """Leave out each of an entity's stanzas that says nothing beyond another of them."""
    stanzas = list(dict.fromkeys(re.split(r"(?m)^(?=\[\w+\]$)", text)[1:]))
    if len(stanzas) < 2:
        return stanzas[0] if stanzas else text
    said = [{line.partition(" ! ")[0].strip() for line in each.split("\n")} for each in stanzas]
    return "".join(
        stanza
        for stanza, lines in zip(stanzas, said, strict=True)
        if not any(lines < others for others in said)
    )


def is_vocabulary(line: str) -> bool:
    """Tell whether stanzas need this line of the header to mean what they do."""
    tags = ("idspace", "subsetdef", "synonymtypedef", "default-namespace", "treat-xrefs")
    return line.startswith(tags)


def _spell_out(text: str, ids: Identifiers, kept: Container[str]) -> str:
    def spell(found: re.Match[str]) -> str:
        opening, id_ = found.groups()
        return opening + (id_ if id_ in kept else ids.iri(id_))

    return _BARE_VALUES.sub(spell, _BARE_IDS.sub(spell, text))


def stanzas_of_model(ontology: Ontology) -> Stanzas:
    """Write stanzas from the model. OBO has no languages, so other labels become synonyms."""
    stanzas, links = Stanzas(), defaultdict[str, list[str]](list)
    for link in ontology.link_rows():
        links[link.source] += _link_lines(link)
    for iri, entity in sorted(ontology.entities.items()):
        if not (entity.is_class or entity.is_object_property):
            continue
        name = ontology.label_of(iri) if entity.labels else None
        lines = ["[Term]" if entity.is_class else "[Typedef]", f"id: {obo_id(iri)}"]
        lines += [f"name: {escape_obo(name)}"] if name else []
        for form, texts in (('def: "{}" []', entity.definitions), ("comment: {}", entity.comments)):
            lines += (
                [form.format(escape_obo(preferred_text(texts, ontology.language)))] if texts else []
            )
        synonyms = {(text.value, "exact") for text in entity.labels if text.value != name}
        for value, scope in sorted(
            synonyms | {(synonym.value, synonym.scope) for synonym in entity.synonyms}
        ):
            known = scope if scope in ("exact", "broad", "narrow") else "related"
            lines.append(f'synonym: "{escape_obo(value)}" {known.upper()} []')
        for kind, (tag, _) in ID_FIELDS.items():
            # A subset would need its definition in the header, which the model does not hold.
            if kind == "subsets":
                continue
            lines += (
                f"{tag}: " + escape_obo(id_).replace(" ", r"\W") for id_ in getattr(entity, kind)
            )
        lines += sorted(set(links[iri]))
        lines += ["is_obsolete: true"] if entity.obsolete else []
        stanzas.texts[iri] = "\n".join(lines) + "\n\n"
    return stanzas


def _link_lines(link: Link) -> Iterator[str]:
    target = obo_id(link.target)
    if link.kind in _TAGS:
        yield f"{_TAGS[link.kind]}: {target}"
    elif link.property and link.restriction and link.restriction != "VALUE":
        qualifier = ' {all_only="true"}' if link.restriction == "ALL" else ""
        if link.cardinality is not None:
            bound = _BOUNDS.get(link.restriction[:3], "cardinality")
            qualifier = f' {{{bound}="{link.cardinality}"}}'
        yield f"relationship: {obo_id(link.property)} {target}{qualifier}"
    else:
        yield f"property_value: {RDFS}seeAlso {target}"


def obo_id(iri: str) -> str:
    """Return an IRI as an OBO file writes it."""
    return short_id(iri).replace("!", r"\!")


def escape_obo(text: str) -> str:
    """Escape a text for an OBO file."""
    plain = re.sub(r'([\\"!{}])', r"\\\1", text)
    return re.sub(r"\r\n?|\n", r"\\n", plain).replace("\t", r"\t")
