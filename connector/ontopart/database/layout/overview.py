"""A :Cluster node for each cluster, joined by weighted links: the map of a partition."""

from collections.abc import Mapping
from typing import NamedTuple

from ontopart.database.client.transaction import Transaction, run_batched


class Summary(NamedTuple):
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
    """By cluster, the id of its smallest topic."""


def read(tx: Transaction, ontology: str) -> Overview:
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
    """Write only what differs from `stored`. Returns each cluster's element id."""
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
        (ids[pair[0]], ids[pair[1]], weight)
        for pair, weight in links.items()
        if pair not in stored.links or stored.links[pair][1] != weight
    ]
    run_batched(tx, "overview/create_links", new_links)
    return ids
