"""Giving a name to a graph that is in the database already."""

import json
from dataclasses import replace

from ontopart._util.progress import Stopwatch
from ontopart.database.layout import records
from ontopart.database.layout.records import ADOPTION, StoredOntology
from ontopart.database.read import adopted, own_nodes
from ontopart.database.write.adoption import synchronise
from ontopart.errors import DatabaseError
from ontopart.jobs.sources import Connection
from ontopart.model.class_graph import root_numbers
from ontopart.options import AdoptOptions, GraphOptions
from ontopart.versions import FORMAT_VERSION


def adopt(
    connection: Connection, name: str, options: AdoptOptions, *, styled: bool
) -> StoredOntology:
    """Record how a graph of the user's is read, and mark its nodes.

    `styled` says whether its partitions get labels for Browser, until one says otherwise.
    """
    name = records.check_name(name)
    with Stopwatch().stage("adopt"), connection.writing(None) as (tx, _):
        before = records.all_records(tx).get(name, {})
        if before and ADOPTION not in before:
            raise DatabaseError(
                f'"{name}" is an imported ontology. Choose another name, or drop it.'
            )
        if options.node_labels:
            options = own_nodes.choose_properties(tx, options)
        graph = adopted.read_users_graph(tx, options, tells_guesses=True)
        if options.root:
            # By id, since the user may rename the class.
            roots = root_numbers(graph.ontology, GraphOptions(root=options.root))
            options = replace(options, root=tuple(graph.ontology.ids.take(roots).to_pylist()))
        exported = adopted.export_members(tx, name, graph, options)
        changes = {
            "formatVersion": FORMAT_VERSION,
            ADOPTION: json.dumps(options.as_dict()),
            "source": _describe_source(options),
            "importedAt": records.now(),
            "language": exported.ontology.language,
            "styled": before.get("styled", styled),
        }
        record = records.update_record(tx, name, changes)
        return records.stored_ontology(synchronise(tx, record, exported))


def _describe_source(options: AdoptOptions) -> str:
    nodes = ":" + "|".join(options.node_labels) if options.node_labels else "what n10s loaded"
    limits = ", ".join((*(options.prefix or ()), *(options.root or ())))
    return f"adopted from {nodes}" + (f" ({limits})" if limits else "")
