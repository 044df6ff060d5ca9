"""A :Cluster node for each cluster, joined by weighted links: the map of a partition."""

from collections.abc import Mapping
from typing import NamedTuple

from ontopart.database.client.transaction import Transaction, run_batched


class Summary(NamedTuple):
    """The properties of a cluster's node."""

    size: int
    label: str
    attractor: str
    kind: str | None
    colour: int | None
    fingerprint: str | None


class Overview(NamedTuple):
    """What is stored, each thing with its element id."""

    clusters: dict[int, tuple[str, Summary]]
    links: dict[tuple[int, int], tuple[str, float]]
    topics: dict[int, int | None]
    """The id of each cluster's smallest topic."""


def read(tx: Transaction, ontology: str) -> Overview:
    """Read an ontology's clusters and the links between them."""
    stored = Overview({}, {}, {})
    rows = tx.run("overview/read", ontology=ontology)[0]["rows"]
    for cluster, node_id, *summary, topic, links in rows:
        stored.topics[cluster] = topic
        stored.clusters[cluster] = node_id, Summary(*summary)
        stored.links.update({(cluster, other): (id_, weight) for other, weight, id_ in links})
    return stored


def replace(
    tx: Transaction,
    ontology: str,
    stored: Overview,
    clusters: Mapping[int, Summary],
    links: Mapping[tuple[int, int], float],
) -> dict[int, str]:
    """Write what differs from `stored`, and return each cluster's element id."""
    stored_weights = {pair: weight for pair, (_, weight) in stored.links.items()}
    outdated = [id_ for pair, (id_, weight) in stored.links.items() if links.get(pair) != weight]
    run_batched(tx, "overview/delete_links", outdated)
    ids, gone, updates = {}, [], []
    for cluster, (node_id, summary) in stored.clusters.items():
        if cluster not in clusters:
            gone.append(node_id)
            continue
        ids[cluster] = node_id
        if clusters[cluster] != summary:
            updates.append((node_id, clusters[cluster]._asdict()))
    run_batched(tx, "overview/delete_clusters", gone)
    run_batched(tx, "nodes/update", updates)
    new = [(cluster, *summary) for cluster, summary in clusters.items() if cluster not in ids]
    ids.update(run_batched(tx, "overview/create_clusters", new, ontology=ontology))
    new_links = [
        (ids[one], ids[other], weight)
        for (one, other), weight in links.items()
        if stored_weights.get((one, other)) != weight
    ]
    run_batched(tx, "overview/create_links", new_links)
    return ids
