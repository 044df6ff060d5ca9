"""An adopted ontology, read from the user's graph as that is now."""

import json
from dataclasses import replace

import numpy as np

from ontopart._util.columns import Mask, positions, strings
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import records
from ontopart.database.layout.assignments import ADOPTERS, enrol
from ontopart.database.layout.descriptions import Properties
from ontopart.database.layout.nodes import Nodes
from ontopart.database.layout.records import ADOPTION, Record
from ontopart.database.read.export import Export
from ontopart.database.read.loaded import UsersGraph, read_loaded
from ontopart.database.read.own_nodes import read_own_nodes
from ontopart.model.class_graph import chosen_classes, has_prefix
from ontopart.model.ontology import Ontology
from ontopart.model.rows import DEFAULT_LANGUAGE, DOMAIN_KINDS
from ontopart.model.tables import Flag
from ontopart.options import STORED, AdoptOptions, GraphOptions


def export_adopted(tx: Transaction, record: Record) -> Export:
    """Read the graph that a record names, with any nodes that have joined it since."""
    options = AdoptOptions.pick(json.loads(record[ADOPTION]))
    return export_members(tx, record["name"], read_users_graph(tx, options), options)


def read_users_graph(
    tx: Transaction, options: AdoptOptions, *, tells_guesses: bool = False
) -> UsersGraph:
    """Read the nodes with the options' labels, or else all that n10s loaded."""
    if options.node_labels:
        return read_own_nodes(tx, options)
    return read_loaded(tx, tells_guesses=tells_guesses)


def export_members(tx: Transaction, name: str, graph: UsersGraph, options: AdoptOptions) -> Export:
    """Return the part of a graph that the options choose, as if all its nodes were enrolled."""
    language = options.language or DEFAULT_LANGUAGE
    ontology = replace(graph.ontology, name=name, source=STORED + name, language=language)
    ontology = ontology.only(_members(ontology, options))
    next_id = records.read_store(tx).get("nextClusterId", 0)
    rows, enrolments = [], []
    for id_ in ontology.ids.to_pylist():
        if id_ not in graph.nodes:
            continue  # A property that only a link names has no node.
        element, state = graph.nodes[id_]
        if changes := enrol(state, name, next_id):
            enrolments.append((element, changes))
        rows.append((id_, element, _without_lone_mark(state | changes)))
    exported = Export.of(ontology, Nodes.of(rows, name))
    return exported._replace(enrolments=enrolments, layout=graph.layout)


def _without_lone_mark(state: Properties) -> Properties:
    """Leave out what is absent, and the mark of a node that one ontology has to itself."""
    is_alone = len(state[ADOPTERS]) == 1 and "ontologies" not in state
    return {
        key: value
        for key, value in state.items()
        if value is not None and not (is_alone and key == ADOPTERS)
    }


def _members(ontology: Ontology, options: AdoptOptions) -> Mask:
    """Flag the classes that the options choose, and the properties that belong with them."""
    if not (options.prefix or options.root):
        return np.ones(len(ontology.ids), bool)
    choice = GraphOptions(prefix=options.prefix, root=options.root, keep_obsolete=True)
    is_chosen, links = chosen_classes(ontology, choice), ontology.links
    used = {
        links.forms[form].property for form in np.unique(links.form_of[is_chosen[links.sources]])
    }
    belongs = positions(ontology.ids, strings(used - {None})) >= 0
    domains = links.of_kind(*DOMAIN_KINDS)
    belongs[domains.sources[is_chosen[domains.targets]]] = True
    for prefix in options.prefix or ():
        belongs |= has_prefix(ontology.ids, prefix)
    return is_chosen | (belongs & ontology.has(Flag.PROPERTY))
