"""The texts and links of some entities, as the plain data that a page shows."""

from collections import defaultdict
from typing import Any

import numpy as np

from ontopart._util.columns import Strings, positions, rows_of
from ontopart.model.class_graph import ClassGraph
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Kind, Text, preferred_text


def describe_entities(graph: ClassGraph, ids: Strings, labels: Strings) -> dict[str, Any]:
    """Describe a graph's classes and any properties after them, which are given by `ids`."""
    iris = ids.to_pylist()
    prefix = iris[0][: iris[0].rfind("/") + 1]
    if not all(iri.startswith(prefix) for iri in iris):
        prefix = ""
    shown, about = labels.to_pylist(), graph.descriptions
    names = _texts_by_entity(graph.other_names, ids, "labels", "synonyms")
    texts = _texts_by_entity(about, ids, "comments") | _texts_by_entity(about, ids, "definitions")
    other_ids = _texts_by_entity(graph.other_names, ids, "alternative_ids")
    return {
        "prefix": prefix,
        "ids": [iri.removeprefix(prefix) for iri in iris],
        "labels": shown,
        "synonyms": {
            entity: sorted({text.value for text in found} - {shown[entity]})
            for entity, found in names.items()
        },
        "otherIds": {entity: [text.value for text in found] for entity, found in other_ids.items()},
        "definitions": {
            entity: preferred_text(found, about.language)
            for entity, found in texts.items()
            if about
        },
        **_links_among(graph, ids),
    }


def _texts_by_entity(
    ontology: Ontology | None, ids: Strings, *fields: str
) -> dict[int, list[Text]]:
    found = defaultdict[int, list[Text]](list)
    if ontology:
        places = positions(ontology.ids, ids)
        for texts in map(ontology.texts.of_field, fields):
            for entity, value, form in rows_of(places[texts.entities], texts.values, texts.form_of):
                found[entity].append(Text(value, texts.forms[form].language))
    found.pop(-1, None)
    return found


def _links_among(graph: ClassGraph, ids: Strings) -> dict[str, Any]:
    """Return the sources, targets and relations of the links, and each relation's name."""
    if not (ontology := graph.descriptions):
        children, parents = (ends.tolist() for ends in graph.hierarchy.nonzero())
        return {"links": [children, parents, [0] * len(children)], "relations": [""]}
    links = ontology.links.renumbered(positions(ontology.ids, ids))
    links = links.take(np.minimum(links.sources, links.targets) >= 0)

    names = [
        ""
        if kind in (Kind.SUBCLASS, Kind.SUBPROPERTY)
        else ontology.name_of_relation(kind, property_)
        for kind, property_, *_ in links.forms
    ]
    relations = sorted(set(names))
    numbers = np.array([relations.index(name) for name in names], int)[links.form_of]
    distinct = np.unique(np.array([links.sources, links.targets, numbers]), axis=1)
    return {"links": distinct.tolist(), "relations": relations}
