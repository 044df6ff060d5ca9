"""The ontology that a user loaded with n10s alone: by onto.import, rdf.import or skos.import.

The graph is turned back into triples, so that it means what the file would have meant.
"""

import re
from dataclasses import replace
from typing import Any

from ontopart.database.client.transaction import Transaction
from ontopart.database.layout.nodes import Nodes, partition_properties
from ontopart.database.read.export import Export
from ontopart.database.read.loaded_terms import NAME, RESTRICTIONS, LoadedTerms, type_of
from ontopart.errors import DatabaseError
from ontopart.formats.interpretation import interpret
from ontopart.formats.owl import terms
from ontopart.formats.owl.triples import TripleTable, Value
from ontopart.formats.statements import Statements
from ontopart.model.fragments import Fragment
from ontopart.model.rows import Link, Text
from ontopart.model.tables import Flag

_TAGGED = re.compile(r"(.*)@([a-zA-Z]{2,3}(?:-\w+)*)", re.DOTALL)


def export_loaded(tx: Transaction) -> Export:
    """Read whatever n10s alone loaded as one ontology."""
    known = LoadedTerms(tx.run("loaded/vocabulary")[0])
    wanted = {"labels": list(known.labels), "types": list(known.types), "keys": list(known.keys)}
    nodes, links, triples = [], [], list[tuple[str, str, Value]]()
    for node_id, labels, uri, *stored, values in tx.run("loaded/nodes", **wanted)[0]["rows"]:
        node = _node(uri)
        nodes.append((node, node_id, partition_properties(*stored)))
        has_name = any(known.keys[key] == NAME for key, _ in values)
        for label in known.labels.keys() & labels:
            triples.append((node, terms.TYPE, type_of(known.labels[label], has_name=has_name)))
        for key, value in values:
            for item in value if isinstance(value, list) else [value]:
                triples.append((node, known.keys[key], _text(item, known.has_language_tags)))
    for source, link_type, target, *details in tx.run("loaded/links", **wanted)[0]["rows"]:
        if (term := known.types[link_type]) in RESTRICTIONS:
            links.append(Link(source, term, target, *details))
        else:
            triples.append((_node(source), term, _node(target)))
    ontology = interpret(Statements([Fragment.of_link_rows(links)], TripleTable.of_rows(triples)))
    if not ontology.has(Flag.CLASS).any():
        raise DatabaseError(
            "the database holds no class that n10s alone loaded. Name an ontology, or pick a "
            "subgraph by node labels, relationship types or a query."
        )
    ontology = replace(ontology, source="the database")
    of_entities = (
        (iri, element, stored) for iri, element, stored in nodes if iri in ontology.entities
    )
    return Export.of(ontology, Nodes.of(of_entities, ""))


def _node(uri: Any) -> str:
    uri = str(uri)
    return f"_:{uri}" if uri.startswith("bnode://") or ":" not in uri else uri


def _text(value: Any, has_language_tags: bool) -> Text:
    # keepCustomDataTypes puts the datatype after the value.
    text = str(value).partition("^^")[0]
    tagged = _TAGGED.fullmatch(text) if has_language_tags else None
    return Text(tagged[1], tagged[2].lower()) if tagged else Text(text)
