"""The most memory that a process could need to partition an ontology."""

from typing import Any

import flowcluster
from ontopart._util.progress import Stopwatch
from ontopart.database.read import subgraphs
from ontopart.formats import Source, read
from ontopart.jobs.sources import Stored
from ontopart.model.class_graph import build_class_graph
from ontopart.model.ontology import Detail
from ontopart.options import Settings

# Python with NumPy, SciPy, Arrow and Numba while it compiles; and columns that are merged.
_BYTES_AT_START = 400 << 20
_BYTES_PER_ENTITY = 500
_BYTES_PER_LINK = 300


def estimate(source: Source | Stored, settings: Settings) -> dict[str, Any]:
    """Return the size of a source's graph, and the most memory that clustering it could take."""
    watch = Stopwatch()
    with watch.stage("read"):
        if isinstance(source, Stored):
            with source.connection.reading() as tx:
                record = subgraphs.record_for(tx, source.name, settings.selection)
                ontology = subgraphs.export_graph(tx, record, settings, Detail.OUTLINE).ontology
        else:
            ontology = read(source, settings)
    with watch.stage("graph"):
        graph = build_class_graph(ontology, settings.graph)
    size = (
        _BYTES_AT_START
        + _BYTES_PER_ENTITY * len(ontology.ids)
        + _BYTES_PER_LINK * ontology.links.size
        + flowcluster.estimate_memory(graph.adjacency, **settings.method.as_dict())
    )
    return {
        "nodes": len(graph.ids),
        "edges": graph.edge_count,
        "bytes": size,
        "requiredMemory": f"{size / 2**20:,.0f} MiB",
        "options": settings.to_record(ontology.language),
        "seconds": watch.seconds,
    }
