"""What was edited between two versions of an ontology."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ontopart._util.columns import Indices, positions, rows_with
from ontopart.model.differences import find_unchanged
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Entity, Kind, Link, Synonym, Text, relation_words
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import short_id

EditKind: TypeAlias = Literal["obsolete", "label", "definition", "parents", "relations", "synonyms"]


class Edit(NamedTuple):
    """One kind of change to a class or a property."""

    id: str
    label: str
    topic: str | None
    """The label of its top-level topic. A property has none."""
    kind: EditKind
    old: str | list[str] | None
    """A text or None for a label or a definition, and for the other kinds a list of texts."""
    new: str | list[str] | None


def find_edits(old: Ontology, new: Ontology, topics: Mapping[str, str | None]) -> list[Edit]:
    """Return the edits to each entity, but for classes that are simply new or simply gone."""
    old_numbers, new_numbers = positions(new.ids, old.ids), positions(old.ids, new.ids)
    changed = np.flatnonzero(
        ~find_unchanged(old, new) & ((old_numbers >= 0) | ~_is_live_class(new))
    )
    earlier = np.union1d(old_numbers[changed], np.flatnonzero(new_numbers < 0))
    names = Names(old, new)
    before, after = _describe(old, earlier[earlier >= 0], names), _describe(new, changed, names)
    hosts = _find_hosts(new)
    gone_classes = set(old.ids.filter((new_numbers < 0) & _is_live_class(old)).to_pylist())
    edits = []
    for iri in sorted(before.keys() | after.keys()):
        was, now = before.get(iri, {}), after.get(iri, {})
        if iri not in after and (host := hosts.get(short_id(iri))):
            now = was | {"obsolete": [f"merged into {names.of(host)}"]}
        elif iri in gone_classes:
            continue
        for kind in was or now:
            if (texts := was.get(kind, [])) != (new_texts := now.get(kind, [])):
                values = (_as_value(kind, each) for each in (texts, new_texts))
                edits.append(Edit(iri, names.label(iri), topics.get(iri), kind, *values))
    return edits


def describe_edit(edit: Edit) -> str:
    """Say in a phrase what an edit did."""
    if edit.kind == "obsolete":
        return "; ".join(edit.new or ["no longer obsolete"])
    if isinstance(edit.old, list) and isinstance(edit.new, list):
        gained = [text for text in edit.new if text not in edit.old]
        lost = [text for text in edit.old if text not in edit.new]
        parts = (("gained", gained), ("lost", lost))
        return "; ".join(f"{verb} {', '.join(texts)}" for verb, texts in parts if texts)
    if edit.kind == "label" and edit.old and edit.new == edit.label:
        return f'was "{edit.old}"'
    parts = (("now", edit.new), ("was", edit.old))  # type: ignore[assignment]
    return "; ".join(f'{word} "{text}"' for word, text in parts if text)


class Names:
    """The name of each entity in the newer version, so that renaming a parent edits no child."""

    def __init__(self, old: Ontology, new: Ontology) -> None:
        self._labels: dict[str, str] = dict(
            zip(old.ids.to_pylist(), old.labels.to_pylist(), strict=True)
        )
        self._labels |= zip(new.ids.to_pylist(), new.labels.to_pylist(), strict=True)
        self._iris = {short_id(iri): iri for iri in self._labels}

    def label(self, iri: str) -> str:
        """Return an entity's label."""
        return self._labels.get(iri, short_id(iri))

    def of(self, id_: str) -> str:
        """Return the label and the short id of an entity, given its IRI or its short id."""
        iri = self._iris.get(id_, id_)
        label, short = self.label(iri), short_id(iri)
        return label if label == short else f"{label} [{short}]"


def _is_live_class(ontology: Ontology) -> np.ndarray:
    return ontology.has(Flag.CLASS) & ~ontology.has(Flag.OBSOLETE)


def _find_hosts(ontology: Ontology) -> dict[str, str]:
    """Return the class that has taken over each alternative id, as OBO records a merge."""
    texts = ontology.texts.of_field("alternative_ids")
    return dict(
        zip(texts.values.to_pylist(), ontology.ids.take(texts.entities).to_pylist(), strict=True)
    )


def _describe(
    ontology: Ontology, numbers: Indices, names: Names
) -> dict[str, dict[EditKind, list[str]]]:
    """Return what is said of each of those entities, as sorted texts by kind."""
    parents, relations = defaultdict[str, set[str]](set), defaultdict[str, set[str]](set)
    for link in ontology.link_rows(ontology.links.take(rows_with(ontology.links.sources, numbers))):
        if link.kind in (Kind.SUBCLASS, Kind.SUBPROPERTY):
            parents[link.source].add(names.of(link.target))
        else:
            relations[link.source].add(_relation(link, names))
    return {
        iri: {
            "obsolete": list(_obsoletion(entity, names)),
            "label": list(map(_with_language, entity.labels)),
            "definition": list(map(_with_language, entity.definitions)),
            "parents": sorted(parents[iri]),
            "relations": sorted(relations[iri]),
            "synonyms": [f"{_with_language(each)} ({each.scope})" for each in entity.synonyms],
        }
        for iri, entity in ontology.entity_rows(numbers)
    }


def _relation(link: Link, names: Names) -> str:
    """Write a link much as Manchester syntax does."""
    if not link.property:
        words = [relation_words(link.kind)]
    else:
        words = ["defined by"] if link.kind == Kind.EQUIVALENT_RESTRICTION else []
        words += [names.label(link.property), (link.restriction or "").lower()]
        words += [] if link.cardinality is None else [str(link.cardinality)]
    weight = "" if link.weight is None else f"with weight {link.weight:g}"
    return " ".join(filter(None, [*words, names.of(link.target), weight]))


def _obsoletion(entity: Entity, names: Names) -> Iterator[str]:
    if entity.obsolete:
        yield "obsolete"
        yield from sorted(f"replaced by {names.of(id_)}" for id_ in entity.replacements)
        yield from sorted(f"consider {names.of(id_)}" for id_ in entity.suggestions)


def _with_language(text: Text | Synonym) -> str:
    return f"{text.value}@{text.language}" if text.language else text.value


def _as_value(kind: EditKind, texts: list[str]) -> str | list[str] | None:
    return (" | ".join(texts) or None) if kind in ("label", "definition") else texts
