"""The report: data, style, script and plotly.js in one file."""

import html
import json
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING, Any

import numpy as np

import flowcluster
from flowcluster.metrics.scores import contracted
from ontopart._util.colours import PALETTE, colours
from ontopart._util.files import check_destination, saving_text

if TYPE_CHECKING:
    from ontopart.partitions.partition import Partition

# The most tiles that the map shows in one region.
_TILES = 24


def save_report(
    path: Path, sides: Sequence["Partition"], mappings: Sequence[Any] | None = None
) -> None:
    """Each of the `mappings` is as ontopart.Mapping."""
    from plotly.offline import get_plotlyjs

    check_destination(path)
    data = {"sides": list(map(_side, sides)), "mappings": mappings, "palette": PALETTE}
    own = {
        n: files(__package__).joinpath(f"page.{n}").read_text("utf-8")
        for n in ("html", "css", "js")
    }
    page = Template(own["html"]).substitute(
        title=html.escape(" and ".join(side.class_graph.name for side in sides)),
        style=own["css"],
        # No label can then close the script element.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        plotly=get_plotlyjs(),
        script=own["js"],
    )
    with saving_text(path) as text:
        text.write(page)


def _side(partition: "Partition") -> dict[str, Any]:
    classes, clustering, clusters = (
        partition.class_graph,
        partition.clustering,
        partition.cluster_graph,
    )
    edges = classes.edges().maximum(classes.edges().T).tocsr()
    return {
        "title": classes.name,
        "ids": classes.ids.to_pylist(),
        "labels": classes.labels.to_pylist(),
        "clusterOf": clustering.labels.tolist(),
        "starts": edges.indptr.tolist(),
        "others": edges.indices.tolist(),
        "weights": None if (edges.data == 1).all() else edges.data.tolist(),
        "clusterIds": clusters.ids.tolist(),
        "names": clusters.labels,
        "kinds": clusters.kinds if any(clusters.kinds) else None,
        "attractors": clustering.attractors.tolist(),
        "colours": colours(clusters.adjacency),
        "regions": _regions(clusters.adjacency),
        "scores": flowcluster.evaluate(edges, clustering.labels)._asdict()
        | {"edges": classes.edge_count},
    }


def _regions(between: Any) -> list[list[int]]:
    """Level by level, the region of each cluster, and then of each region."""
    levels = []
    while between.shape[0] > _TILES * 2:
        labels = flowcluster.r_mcl(between, max_size=_TILES, tolerance=0.1).labels
        if np.unique(labels).size * 2 > labels.size:
            labels = np.arange(labels.size) // _TILES
        levels.append(labels.tolist())
        between = contracted(between, labels)
    return levels
