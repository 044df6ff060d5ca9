"""An ontology's OBO stanzas: as its files have them, or else made from the model."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ontopart.formats.originals import OboFile
from ontopart.model.ontology import Ontology
from ontopart.model.rows import ID_FIELDS, Kind, Link, preferred
from ontopart.model.vocabulary import RDFS, short_id

_NAMING_TERMS = re.compile(
    r"^((?:id|is_a|union_of|equivalent_to|disjoint_from|domain|range|instance_of):\s*"
    r"|(?:relationship|intersection_of):\s*(?:\S+[ \t]+(?![!{]))?)(\S+)",
    re.MULTILINE,
)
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


def of_files(files: Sequence[OboFile], ontology: Ontology) -> Stanzas:
    stanzas = Stanzas()
    for file in files:
        lines = file.document.data.decode().split("\n")
        starts = [number for number, line in enumerate(lines) if line.lstrip().startswith("[")]
        header = [line for line in lines[: starts[0] if starts else None] if line.strip()]
        stanzas.header += header if file is files[0] else filter(is_vocabulary, header)
        # A bare id takes its IRI from the ontology's name, which a module does not share.
        bare = {id_: iri for id_, iri in file.iris.items() if ":" not in id_}
        relations = {file.ids[n + 1] for n in starts if lines[n].strip().startswith("[Typedef]")}
        for id_, iri in sorted(bare.items()):
            entity = ontology.entities.get(iri)
            if entity and entity.is_object_property and not entity.declared:
                stanzas.texts[iri] = f"[Typedef]\nid: {id_}\nxref: {iri}\n\n"
        terms = {id_: iri for id_, iri in bare.items() if id_ not in relations}
        stanzas.ids |= {iri: terms.get(id_, id_) for id_, iri in file.iris.items()}
        for start, end in pairwise([*starts, len(lines)]):
            text, id_ = "\n".join(lines[start:end]).strip(), file.ids.get(start + 1, "")
            if id_ in relations and bare.get(id_, "").endswith(f"#{id_}"):
                text += f"\nxref: {bare[id_]}"
            stanzas.texts[id_ and file.iris[id_]] += _renamed(text, terms) + "\n\n"
    return stanzas


def is_vocabulary(line: str) -> bool:
    """Whether stanzas need this line of the header to mean what they do."""
    tags = ("idspace", "subsetdef", "synonymtypedef", "default-namespace", "treat-xrefs")
    return line.startswith(tags)


def _renamed(text: str, names: dict[str, str]) -> str:
    return _NAMING_TERMS.sub(lambda m: m[1] + names.get(m[2], m[2]), text) if names else text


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
