"""The ontology that a user loaded with n10s alone: by onto.import, rdf.import or skos.import.

The graph is turned back into triples, so that it means what the file would have meant.
"""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import mask
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout.assignments import ADOPTERS, FLAG, ID
from ontopart.database.layout.descriptions import Properties
from ontopart.database.layout.nodes import Nodes, partition_properties
from ontopart.database.layout.records import Record
from ontopart.database.read.export import Export
from ontopart.database.read.loaded_terms import NAME, RESTRICTIONS, LoadedTerms, type_of
from ontopart.errors import DatabaseError, warn
from ontopart.formats.interpretation import interpret
from ontopart.formats.owl import terms
from ontopart.formats.owl.triples import TripleTable, Value
from ontopart.formats.statements import Statements
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Link, Text
from ontopart.model.tables import Flag

_TAGGED = re.compile(r"(.*)@([a-zA-Z]{2,3}(?:-\w+)*)", re.DOTALL)


class UsersGraph(NamedTuple):
    """A graph of the user's, read as an ontology."""

    ontology: Ontology
    nodes: dict[str, tuple[str, Properties]]
    """Each node's element id and the properties that bear on partitions, by its id."""
    layout: Record
    """The labels, types and keys by which adopted.cypher reads it."""


def export_loaded(tx: Transaction) -> Export:
    """Read whatever n10s alone loaded as one ontology, for a partition that has no name."""
    ontology, nodes, _ = read_loaded(tx, tells_guesses=True)
    rows = []
    for id_ in filter(nodes.__contains__, ontology.ids.to_pylist()):
        element, state = nodes[id_]
        owners = state.get("ontologies") or state.get(ADOPTERS)
        rows.append((id_, element, partition_properties(owners, state.get(ID), state.get(FLAG))))
    return Export.of(ontology, Nodes.of(rows, ""))


def read_loaded(tx: Transaction, *, tells_guesses: bool) -> UsersGraph:
    """Read whatever n10s alone loaded. With `tells_guesses`, what is guessed is a warning."""
    known = LoadedTerms(tx.run("loaded/vocabulary")[0])
    wanted = {"labels": list(known.labels), "types": list(known.types), "keys": list(known.keys)}
    nodes, links, triples = {}, [], list[tuple[str, str, Value]]()
    for element, labels, uri, values, state in tx.run("loaded/nodes", **wanted)[0]["rows"]:
        node = _node(uri)
        nodes[node] = element, dict(state)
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
            "graph by its node labels."
        )
    ontology = _mark_obsolete(replace(ontology, source="the database"), tells=tells_guesses)
    return UsersGraph(ontology, nodes, known.layout())


def _mark_obsolete(ontology: Ontology, *, tells: bool) -> Ontology:
    """Mark as obsolete each class that has no link, and a label that begins with "obsolete".

    n10s.onto.import drops owl:deprecated, and this is how OBO's ontologies say it as well.
    """
    is_obsolete = mask(pc.starts_with(ontology.labels, "obsolete ", ignore_case=True))
    is_obsolete = is_obsolete & ontology.has(Flag.CLASS) & ~ontology.has(Flag.OBSOLETE)
    is_obsolete[np.concatenate((ontology.links.sources, ontology.links.targets))] = False
    if tells and is_obsolete.any():
        warn(f'unlinked classes labelled "obsolete …" count as obsolete: {is_obsolete.sum():,}.')
    flags = ontology.flags.copy()
    flags[is_obsolete] |= Flag.OBSOLETE
    return replace(ontology, flags=flags)


def _node(uri: Any) -> str:
    uri = str(uri)
    return f"_:{uri}" if uri.startswith("bnode://") or ":" not in uri else uri


def _text(value: Any, has_language_tags: bool) -> Text:
    # keepCustomDataTypes puts the datatype after the value.
    text = str(value).partition("^^")[0]
    tagged = _TAGGED.fullmatch(text) if has_language_tags else None
    return Text(tagged[1], tagged[2].lower()) if tagged else Text(text)
