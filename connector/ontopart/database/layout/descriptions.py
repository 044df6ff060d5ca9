"""Entities and links as Neo4j's labels and properties, and back."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ontopart.database.layout.names import CLASS, CONCEPT, DATA_PROPERTY, OBJECT_PROPERTY, N10sNames
from ontopart.errors import DatabaseError, describe_bad_weight
from ontopart.model.rows import ID_FIELDS, Entity, Kind, Link, Synonym, Text, preferred_text
from ontopart.model.vocabulary import local_name

Properties = dict[str, Any]

KINDS = tuple(value for name, value in vars(Kind).items() if name.isupper())
_LABELS = {
    "is_class": CLASS,
    "is_concept": CONCEPT,
    "is_object_property": OBJECT_PROPERTY,
    "is_data_property": DATA_PROPERTY,
}
_TEXTS = ("label", "definition", "comment")
_OTHER_KEYS = (
    *(text + suffix for text in _TEXTS for suffix in ("s", "Languages")),
    *("synonyms", "synonymScopes", "synonymLanguages", "obsolete", "undeclared"),
    *(key for _, key in ID_FIELDS.values()),
)


class BadWeightError(DatabaseError):
    """A relationship has a weight that no edge may have."""


class Description(NamedTuple):
    """What one ontology says of one node."""

    labels: Sequence[str]
    properties: Properties


class Describer:
    """Translates for one database, whose n10s config decides some of the names."""

    def __init__(self, names: N10sNames) -> None:
        """Take the names that this database uses."""
        self.names = names
        self.labels = tuple(names[label] for label in _LABELS.values())
        self.keys = frozenset((names["name"], *(names[text] for text in _TEXTS), *_OTHER_KEYS))
        self.kind_of_type = {names[kind]: kind for kind in KINDS}
        self._label_of_flag = [(flag, names[label]) for flag, label in _LABELS.items()]
        self._name_key = names["name"]

    def describe(self, entity: Entity, name: str, language: str) -> Description:
        """Return the labels and properties of an entity's node, with texts shown in a language."""
        properties: Properties = {self._name_key: name}
        for key, texts in zip(
            _TEXTS, (entity.labels, entity.definitions, entity.comments), strict=True
        ):
            if not texts:
                continue
            shown = preferred_text(texts, language, name if key == "label" else "")
            properties[self.names[key]] = [shown] if key in self.names.arrays else shown
            if len(texts) > 1 or texts[0].language:
                properties[key + "s"], properties[key + "Languages"] = _columns(texts)
        if entity.synonyms:
            properties["synonyms"], languages, properties["synonymScopes"] = _columns(
                entity.synonyms
            )
            if any(languages):
                properties["synonymLanguages"] = languages
        for field, (_, key) in ID_FIELDS.items():
            if ids := getattr(entity, field):
                properties[key] = list(ids)
        if entity.obsolete:
            properties["obsolete"] = True
        if not entity.declared:
            properties["undeclared"] = True
        labels = [label for flag, label in self._label_of_flag if getattr(entity, flag)]
        return Description(labels, properties)

    def entity(self, description: Description) -> Entity:
        """Return the entity that a node's labels and properties describe."""
        labels, properties = description
        synonyms = _as_list(properties.get("synonyms"))
        languages = _pad(properties.get("synonymLanguages"), len(synonyms), "")
        scopes = _pad(properties.get("synonymScopes"), len(synonyms), "related")
        fields: Properties = {flag: label in labels for flag, label in self._label_of_flag}
        for field, (_, key) in ID_FIELDS.items():
            if key in properties:
                fields[field] = tuple(_as_list(properties[key]))
        return Entity(
            **fields,
            declared=not properties.get("undeclared"),
            obsolete=bool(properties.get("obsolete")),
            labels=self._texts(properties, "label"),
            definitions=self._texts(properties, "definition"),
            comments=self._texts(properties, "comment"),
            synonyms=tuple(map(Synonym, synonyms, languages, scopes)),
        )

    def _texts(self, properties: Properties, key: str) -> tuple[Text, ...]:
        values = properties.get(key + "s") or properties.get(self.names[key])
        return stored_texts(values, properties.get(key + "Languages"))


def stored_texts(values: object, languages: list[str] | None) -> tuple[Text, ...]:
    """Read a property that holds nothing, one text, or a list of them."""
    if not isinstance(values, list):
        return () if values is None else (Text(str(values)),)
    return tuple(map(Text, map(str, values), _pad(languages, len(values), "")))


def _as_list(values: object) -> list[str]:
    return [text.value for text in stored_texts(values, None)]


def _columns(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    return [list(column) for column in zip(*rows, strict=True)]


def _pad(values: list[str] | None, length: int, default: str) -> list[str]:
    """Pad a list, since a user who adds a synonym need not extend the lists beside it."""
    return [*(values or ()), *[default] * length][:length]


def link_properties(link: Link) -> Mapping[str, Any]:
    """Return a link's properties under n10s's keys, which no config renames."""
    properties = {
        "onPropertyURI": link.property,
        "onPropertyName": link.property and local_name(link.property),
        "restrictionType": link.restriction,
        "cardinalityVal": link.cardinality,
        "weight": link.weight,
    }
    return {key: value for key, value in properties.items() if value is not None}


def check_weight(source: str, target: str, weight: Any) -> None:
    """Raise BadWeightError unless a weight is absent, or a finite number of 0 or more."""
    if not (weight is None or (type(weight) in (int, float) and 0 <= weight < math.inf)):
        raise BadWeightError(describe_bad_weight(source, target, weight) + ".")
