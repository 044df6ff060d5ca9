"""Saying how a source is read, before anything is done with it."""

import warnings
from collections import Counter
from typing import Any

import numpy as np

from ontopart.errors import OntopartWarning
from ontopart.formats import Source, read
from ontopart.model.class_graph import build_class_graph
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Kind
from ontopart.model.tables import Flag
from ontopart.options import Settings

_RELATIONS_LISTED, _LINKS_SHOWN = 10, 5


def inspect(source: Source, settings: Settings) -> dict[str, Any]:
    """Read a source, and return its format, its counts, what was left out and a few links."""
    with warnings.catch_warnings(record=True, action="always", category=OntopartWarning) as caught:
        ontology = read(source, settings)
    links, is_class = ontology.links, ontology.has(Flag.CLASS)
    is_obsolete = is_class & ontology.has(Flag.OBSOLETE)
    names = [_name_of(ontology, form.kind, form.property) for form in links.forms]
    relations = Counter[str]()
    for name, count in zip(names, np.bincount(links.form_of, minlength=len(names)), strict=True):
        relations[name] += int(count)
    shown = links.take(np.linspace(0, links.size - 1, min(links.size, _LINKS_SHOWN)).astype(int))
    ends = (ontology.labels.take(each).to_pylist() for each in (shown.sources, shown.targets))
    labelled = np.unique(ontology.texts.of_field("labels").entities)
    return {
        "format": ontology.reading.layout,
        "columns": [{"heading": name, "role": role} for name, role in ontology.reading.columns],
        "classes": int(is_class.sum() - is_obsolete.sum()),
        "labelled": int((is_class & ~is_obsolete)[labelled].sum()),
        "obsolete": int(is_obsolete.sum()),
        "properties": int(ontology.has(Flag.PROPERTY).sum()),
        "links": links.size,
        "edges": build_class_graph(ontology, settings.graph).edge_count,
        "relations": dict((+relations).most_common(_RELATIONS_LISTED)),
        "examples": [
            {"source": one, "relation": names[form], "target": other}
            for form, one, other in zip(shown.form_of, *ends, strict=True)
        ],
        "warnings": [str(each.message) for each in caught or ()],
    }


def _name_of(ontology: Ontology, kind: str, property_: str | None) -> str:
    return "subclass" if kind == Kind.SUBCLASS else ontology.name_of_relation(kind, property_)
