"""The top level of topics beside Leiden, Infomap and METIS, the whole tree, and themes of terms."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

import flowcluster
import ontopart
from benchmarks.common import DATA, ONTOLOGIES, OTHERS, header, medians, row, share
from benchmarks.graphs import Labels, as_igraph, leiden, metis, undirected
from benchmarks.topic_scores import Judge, agreement_with_six_processes

WITH_PEERS = ("human", "hp", "go", "chebi")
TERM_LISTS = 20
# Every ontology of the data that has 500 classes or more, in its latest release.
OF_ALL_SHAPES = {
    **{
        name: DATA / "topics" / f"{name}.obo.gz"
        for name in ("zfa", "cl", "so", "psi-ms", "uberon", "mondo", "go-2022")
    },
    "cco": DATA / "topics" / "cco.ttl.gz",
    "IAB": DATA / "topics" / "iab-ad-product.tsv",
    "schema.org": DATA / "formats" / "schemaorg-29.4.ttl",
    "SWEET": DATA / "matching" / "envo-sweet" / "target.ttl.gz",
    "Brick": DATA / "matching" / "thinkhome-brick" / "target.owl.gz",
    "ThinkHome": DATA / "matching" / "thinkhome-brick" / "source.owl.gz",
    "BiOnto": DATA / "matching" / "ceon-bionto" / "target.rdf",
    **ONTOLOGIES,
    **OTHERS,
}


def infomap(judge: Judge) -> Labels:
    """Return the top level of Infomap's hierarchy."""
    from infomap import Infomap

    found = Infomap(silent=True, seed=1)
    found.add_nodes(range(len(judge.ids)))
    found.add_links(
        zip(
            *(end.tolist() for end in judge.partition.class_graph.adjacency.tocoo().coords),
            strict=True,
        )
    )
    found.run()
    modules = found.get_modules(1)
    return np.array([modules[node] for node in range(len(judge.ids))])


def beside_peers(name: str, judge: Judge) -> None:
    """Print a row for the top level of topics, and one for each peer."""
    graph, ours = undirected(judge.partition.class_graph.adjacency), judge.top_level()
    random.seed(0)  # igraph draws from it.
    for tool, labels in (
        ("Topics", ours),
        ("Leiden", leiden(as_igraph(graph))),
        ("Infomap", infomap(judge)),
        ("METIS", metis(graph, np.unique(ours).size)),
    ):
        _, sizes = np.unique(labels, return_counts=True)
        agreement = share(judge.agreement_with_organ_systems(labels)) if name == "hp" else ""
        cut = flowcluster.cut(graph, labels)
        row(name, tool, sizes.size, f"{sizes.max() / labels.size:.0%}", share(cut), agreement)


def whole_tree(name: str, judge: Judge, repeats: int) -> None:
    """Print the row that scores an ontology's whole tree."""
    partition, topics = judge.partition, judge.partition.topics
    classes = partition.class_graph
    graph = classes.adjacency if classes.damping.adjacency is None else classes.damping.adjacency
    jobs: dict[str, Callable[[], object]] = {
        "topics": lambda: replace(partition).topics,
        "clusters": partial(flowcluster.br_mcl, graph),
    }
    row(
        *(name, len(partition), f"{partition.clustering.sizes.max() / len(partition):.0%}"),
        *(len(topics.top), len(topics), judge.f_score(), judge.share_below_top_heads()),
        *map(share, medians(jobs, repeats).values()),
    )


def main(repeats: int) -> None:
    """Print the tables for the tree, the peers and the themes."""
    paths = OF_ALL_SHAPES
    header(
        *("Ontology", "Classes", "Largest cluster", "Top level", "All levels", "F"),
        *("Below their head", "Seconds", "Clustering's seconds"),
    )
    for name, path in paths.items():
        whole_tree(name, Judge(path), repeats)
    print()
    header("Ontology", "Grouping", "Groups", "Largest", "Cut", "AMI with organ systems")
    for name in WITH_PEERS:
        beside_peers(name, Judge(paths[name]))
    scores = [
        agreement_with_six_processes(ontopart.topics(paths["go"], terms=terms), terms)
        for terms in islice(Judge(paths["go"]).term_lists(seed=0), TERM_LISTS)
    ]
    print(
        f"\nThemes of {TERM_LISTS} lists: mean AMI {np.mean(scores):.3f}, least {min(scores):.3f}"
    )
