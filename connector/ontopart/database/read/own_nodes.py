"""Nodes of the user's own as an ontology, given the relationships that lead to a parent."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import ontopart_cypher
from flowcluster import OptionError
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout.classes import with_labels
from ontopart.database.read.loaded import UsersGraph
from ontopart.errors import DatabaseError, warn
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Entity, Kind, Link, Synonym, Text
from ontopart.model.vocabulary import type_iri
from ontopart.options import AdoptOptions

# The properties that are tried, in turn, where the user names none.
_ID_KEYS = ("id", "code", "uri", "key", "name")
_LABEL_KEYS = ("label", "name", "title", "prefLabel")
_SYNONYM_KEYS, _DEFINITION_KEYS = ("synonyms", "altLabel"), ("definition", "description")

# A node's texts, by their keys.
_Texts = Mapping[str, list[str]]


def choose_properties(tx: Transaction, options: AdoptOptions) -> AdoptOptions:
    """Return the options with the properties that hold ids and labels, after checking the graph."""
    nodes = [texts for _, texts, _ in _read_nodes(tx, options, (*_ID_KEYS, *_LABEL_KEYS))]
    if options.label_property and not any(options.label_property in texts for texts in nodes):
        raise OptionError("label_property", f"is {options.label_property!r}, which no node has")
    used = {link_type for _, link_type, _ in _read_links(tx, options)}
    for option in ("parent_types", "relationship_types"):
        if absent := sorted(set(getattr(options, option) or ()) - used):
            raise OptionError(
                option, f"names {absent[0]!r}, and none of those joins two of the nodes"
            )

    def is_an_id(key: str) -> bool:
        ids = {texts[key][0] for texts in nodes if len(texts.get(key, ())) == 1}
        return len(ids) == len(nodes)

    id_key = options.id_property or next(filter(is_an_id, _ID_KEYS), None)
    if not id_key:
        warn(
            "no property tells the nodes apart, so their element ids stand in, which a restore "
            "or a deletion can change. Name an id property if there is one."
        )
    label_keys = (key for key in _LABEL_KEYS if any(key in texts for texts in nodes))
    return replace(
        options, id_property=id_key, label_property=options.label_property or next(label_keys, None)
    )


def read_own_nodes(tx: Transaction, options: AdoptOptions) -> UsersGraph:
    """Read the nodes with the options' labels, and the relationships of their types."""
    rows = _read_nodes(tx, options, (*_SYNONYM_KEYS, *_DEFINITION_KEYS))
    ids = _ids_by_element(rows, options)
    entities = [(ids[element], _entity(texts, options)) for element, texts, _ in rows]
    # A type stands in for a property, so that `relations` and `weights` can name it.
    relations = {name: type_iri(name) for name in options.relationship_types or ()}
    entities += [
        (iri, Entity(is_object_property=True, labels=(Text(name),)))
        for name, iri in relations.items()
    ]
    links = [
        Link(ids[source], Kind.SUBCLASS, ids[target])
        if link_type in (options.parent_types or ())
        else Link(ids[source], Kind.SUBCLASS_RESTRICTION, ids[target], relations[link_type], "SOME")
        for source, link_type, target in _read_links(tx, options)
        if source in ids and target in ids
    ]
    fragments = [Fragment.of_entity_rows(entities), Fragment.of_link_rows(links)]
    nodes = {ids[element]: (element, state) for element, _, state in rows}
    return UsersGraph(Ontology.of(fragments, is_plain_graph=True), nodes, _layout(options))


def _read_nodes(
    tx: Transaction, options: AdoptOptions, keys: Sequence[str]
) -> list[tuple[str, _Texts, dict[str, Any]]]:
    """Return each node's element id, its texts under those keys or the options', and its state."""
    wanted = [*keys, *filter(None, (options.id_property, options.label_property))]
    rows = _run(tx, "adoption/nodes", options, keys=wanted)
    if not rows:
        labels = " or ".join(options.node_labels or ())
        raise DatabaseError(f"no node of yours has the label {labels}. Labels are case-sensitive.")
    return [
        (element, {key: list(filter(None, values)) for key, values in texts}, dict(state))
        for element, texts, state in rows
    ]


def _read_links(tx: Transaction, options: AdoptOptions) -> list[Any]:
    types = [*(options.parent_types or ()), *(options.relationship_types or ())]
    return _run(tx, "adoption/links", options, types=types)


def _run(tx: Transaction, query: str, options: AdoptOptions, **parameters: Any) -> list[Any]:
    text = with_labels(ontopart_cypher.query(query), options.node_labels or ())
    return list(tx.run_text(text, **parameters)[0]["rows"])


def _ids_by_element(
    rows: Sequence[tuple[str, _Texts, Any]], options: AdoptOptions
) -> dict[str, str]:
    """Return each node's id, or raise if one has none or two share one."""
    if not (key := options.id_property):
        return {element: element for element, _, _ in rows}
    lacking = [(element, texts) for element, texts, _ in rows if len(texts.get(key, ())) != 1]
    if lacking:
        element, texts = lacking[0]
        example = (texts.get(options.label_property or "") or [element])[0]
        raise DatabaseError(
            f"nodes that have no single {key} for an id: {len(lacking):,}, such as {example!r}."
        )
    ids = {element: texts[key][0] for element, texts, _ in rows}
    ((commonest, uses),) = Counter(ids.values()).most_common(1)
    if uses > 1:
        raise DatabaseError(
            f"{uses:,} nodes have the {key} {commonest!r}, so that cannot be their id."
        )
    return ids


def _entity(texts: _Texts, options: AdoptOptions) -> Entity:
    def under(*keys: str) -> list[str]:
        return [text for key in keys for text in texts.get(key, ())]

    return Entity(
        is_class=True,
        declared=True,
        labels=tuple(map(Text, under(options.label_property or ""))),
        synonyms=tuple(Synonym(text, "", "exact") for text in under(*_SYNONYM_KEYS)),
        definitions=tuple(map(Text, under(*_DEFINITION_KEYS)[:1])),
    )


def _layout(options: AdoptOptions) -> dict[str, Any]:
    parent_types = list(options.parent_types or ())
    none: list[str] = []
    return {
        "nodeLabels": list(options.node_labels or ()),
        "idKey": options.id_property,
        "labelKeys": [options.label_property] if options.label_property else none,
        "synonymKeys": list(_SYNONYM_KEYS),
        "synonymScopes": ["exact"] * len(_SYNONYM_KEYS),
        "definitionKeys": list(_DEFINITION_KEYS),
        "languageTags": False,
        "parentTypes": parent_types,
        "linkTypes": [*parent_types, *(options.relationship_types or ())],
    } | dict.fromkeys(
        ("propertyLabels", "childTypes", "expressionTypes", "domainTypes", "rangeTypes"), none
    )
