"""The report: data, style and script in one file."""

import html
import json
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from flowcluster.arrays import Floats
from ontopart._util.colours import PALETTE
from ontopart._util.files import check_destination, saving_text

if TYPE_CHECKING:
    from ontopart.partitions.partition import Partition

# With more, the page would take a browser too long to open.
MOST_CLASSES = 500_000
_SCRIPTS = ("elements.js", "map.js", "panels.js", "counterparts.js", "review.js", "page.js")


def save_report(
    path: Path,
    sides: Sequence["Partition"],
    mappings: Sequence[Any] | None = None,
    review: dict[str, Any] | None = None,
) -> None:
    """Each of the `mappings` is as ontopart.Mapping, and has an item in the `review`."""
    check_destination(path)
    # Mappings are between classes, so those must stay.
    shown = [_side(s, with_classes=len(s) <= MOST_CLASSES or mappings is not None) for s in sides]
    data = {"sides": shown, "mappings": mappings, "review": review, "palette": PALETTE}
    page = Template(_file("page.html")).substitute(
        title=html.escape(" and ".join(side.class_graph.name for side in sides)),
        style=_file("page.css"),
        # No label can then close the script element.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script="".join(map(_file, _SCRIPTS)),
    )
    with saving_text(path) as text:
        text.write(page)


def _file(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def _side(partition: "Partition", *, with_classes: bool) -> dict[str, Any]:
    classes, clustering, clusters = (
        partition.class_graph,
        partition.clustering,
        partition.cluster_graph,
    )
    topics, between = partition.topics, sparse.triu(clusters.adjacency, k=1)
    place: dict[int | None, int] = {topic.id: number for number, topic in enumerate(topics)}
    topic_of = topics.columns["topic"][clustering.attractors]
    side = {
        "title": classes.name,
        "topics": [(place.get(topic.parent), topic.label, topic.size) for topic in topics],
        "topicOf": [place[topic] for topic in topic_of.tolist()],
        "clusterIds": clusters.ids.tolist(),
        "names": clusters.labels,
        "sizes": clustering.sizes.tolist(),
        "kinds": clusters.kinds if any(clusters.kinds) else None,
        "ties": [between.row.tolist(), between.col.tolist(), _short(between.data)],
        "scores": {
            "classes": len(partition),
            "edges": classes.edge_count,
            "median": float(np.median(clustering.sizes)),
            "largest": int(clustering.sizes.max()),
            "modularity": partition.modularity,
            "cut": partition.cut,
        },
    }
    if not with_classes:
        return side
    ids = classes.ids.to_pylist()
    # They are sorted, so what the first and last share, all do.
    prefix = ids[0][: ids[0].rfind("/") + 1]
    prefix = prefix if ids[-1].startswith(prefix) else ""
    edges = classes.adjacency
    return side | {
        "prefix": prefix,
        "ids": [id_[len(prefix) :] for id_ in ids],
        "labels": classes.labels.to_pylist(),
        "clusterOf": clustering.labels.tolist(),
        "attractors": clustering.attractors.tolist(),
        # There are none of a partition that Spark made from the database.
        "degrees": None if edges is None else np.diff((edges + edges.T).indptr).tolist(),
    }


def _short(weights: Floats) -> list[float]:
    return list((weights.astype(int) if (weights % 1 == 0).all() else weights).tolist())
