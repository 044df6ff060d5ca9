"""Ranking items by BM25 (Robertson and Zaragoza, 2009), as a search engine ranks documents.

An item's words are its terms, the cluster of each, and all the topics that hold each. So two items
count as alike even if no term of one is a term of the other.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Floats, Longs
from ontopart._util.columns import Indices, incidence, slices
from ontopart.items.counting import topics_of_clusters
from ontopart.model.topic_tree import TOP, TopicTree

# BM25's usual values: how soon a repeated word stops counting, and how much a long item loses.
_K1, _B = 1.2, 0.75
# A query of a few terms describes only part of an item, so the item's other terms say less.
_B_FOR_SHORT_QUERIES = 0.4
# A term has a topic on each of several levels, and those largely repeat one another.
_TOPIC_WEIGHT = 0.5
_SCORES_AT_ONCE = 1 << 22


class Places(NamedTuple):
    """Where some classes lie in a partition."""

    labels: Mapping[int, str]
    """The label of each class that a query has, by its number."""
    cluster_of: Indices
    cluster_labels: Sequence[str]
    tree: TopicTree


class Hit(NamedTuple):
    """An item that resembles a query, both by number."""

    query: int
    item: int
    score: float
    shared: list[str]


def rank_items(
    classes: Any, queries: Any, places: Places, *, top: int, excluded: Mapping[int, int]
) -> Iterator[Hit]:
    """Yield the `top` items for each query in turn. An item with nothing in common is no hit.

    Args:
        classes: A matrix with a row for each item, and a column for each class.
        queries: The same for the queries.
        places: Where the classes lie.
        top: The most hits for a query.
        excluded: The item that a query is, if it is one.
    """
    features = _features_of_classes(places)
    asked = queries @ features
    # No other feature can add to a score.
    used = np.unique(asked.indices)
    lengths = np.diff(classes.indptr)
    counts = classes.astype(np.float32) @ features[:, used].astype(np.float32)
    having = np.bincount(counts.indices, minlength=used.size)
    rarity = np.log1p((lengths.size - having + 0.5) / (having + 0.5))
    rarity[used >= features.shape[1] - len(places.tree.labels)] *= _TOPIC_WEIGHT
    asked = asked[:, used].multiply(rarity).tocsr()
    is_short = np.diff(queries.indptr) < lengths.mean() / 2
    by_length = [
        (asked.multiply(chosen[:, None]).tocsr(), _saturate(counts, lengths, b).T.tocsr())
        for chosen, b in ((is_short, _B_FOR_SHORT_QUERIES), (~is_short, _B))
        if chosen.any()
    ]
    sharing = _Sharing(places, counts, used, rarity)
    for part in slices(queries.shape[0], max(1, _SCORES_AT_ONCE // lengths.size)):
        block = sum((some[part] @ by_feature).toarray() for some, by_feature in by_length)
        for query, scores in enumerate(np.asarray(block), part.start):
            if query in excluded:
                scores[excluded[query]] = 0
            terms = queries.indices[queries.indptr[query] : queries.indptr[query + 1]].tolist()
            chains = list(map(sharing.chain_of, terms))
            for item in _best(scores, top).tolist():
                yield Hit(query, item, float(scores[item]), sharing.shared(chains, item))


def _features_of_classes(places: Places) -> Any:
    """Return a row for each class, with a column for each class, then cluster, then topic."""
    size = places.cluster_of.size
    in_cluster = incidence(np.arange(size), places.cluster_of, (size, len(places.cluster_labels)))
    in_topics = in_cluster @ topics_of_clusters(places.tree)
    return sparse.hstack([sparse.eye_array(size, dtype=bool), in_cluster, in_topics], format="csr")


def _saturate(counts: Any, lengths: Indices, b: float) -> Any:
    """Return how much each count of a feature adds, which is less in an item with many terms."""
    damping = np.repeat(_K1 * (1 - b + b * lengths / lengths.mean()), np.diff(counts.indptr))
    weights = counts.data * (_K1 + 1) / (counts.data + damping)
    return sparse.csr_array((weights, counts.indices, counts.indptr), counts.shape)


def _best(scores: Floats, top: int) -> Longs:
    """Return the places of the highest scores above 0, and of equal ones the first."""
    scores = scores.round(9)  # Or the order of a sum would settle a tie.
    least = np.partition(scores, -top)[-top] if top < scores.size else 0
    chosen = np.flatnonzero((scores >= least) & (scores > 0))
    return chosen[np.argsort(-scores[chosen], kind="stable")[:top]]


class _Sharing:
    """Says what a query and an item have in common."""

    def __init__(self, places: Places, counts: Any, used: Indices, rarity: Floats) -> None:
        self._places, self._counts, self._rarity = places, counts, rarity.tolist()
        self._column_of = {feature: column for column, feature in enumerate(used.tolist())}
        self._names: dict[int, str] = {}

    def chain_of(self, term: int) -> list[int]:
        """Return the columns of a class's features: itself, its cluster, and its topics upwards."""
        places, tree = self._places, self._places.tree
        cluster, first_cluster = int(places.cluster_of[term]), places.cluster_of.size
        first_topic = first_cluster + len(places.cluster_labels)
        names = {
            term: places.labels[term],
            first_cluster + cluster: f"{places.cluster_labels[cluster]} (cluster)",
        }
        topic = int(tree.topic_of[cluster])
        while topic != TOP:
            names[first_topic + topic] = f"{tree.labels[topic]} (topic)"
            topic = tree.parents[topic]
        chain = [self._column_of[feature] for feature in names]
        self._names.update(zip(chain, names.values(), strict=True))
        return chain

    def shared(self, chains: list[list[int]], item: int) -> list[str]:
        """Name the narrowest feature of each term that the item has too, the rarest first."""
        start, end = self._counts.indptr[item : item + 2]
        held, found = set(self._counts.indices[start:end].tolist()), []
        for chain in chains:
            for column in chain:
                if column in held:
                    found.append((-self._rarity[column], self._names[column]))
                    break
        return list(dict.fromkeys(name for _, name in sorted(found)))
