"""The top level of topics beside Leiden, Infomap and METIS, the whole tree, and themes of terms."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

import flowcluster
import ontopart
from benchmarks.common import ONTOLOGIES, OTHERS, header, medians, row, share
from benchmarks.graphs import Labels, as_igraph, leiden, metis, undirected
from benchmarks.topic_scores import Judge, agreement_with_six_processes

WITH_PEERS = ("human", "hp", "go", "chebi")
TERM_LISTS = 20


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
    graph = undirected(partition.class_graph.adjacency)
    jobs: dict[str, Callable[[], object]] = {
        "topics": lambda: replace(partition).topics,
        "clusters": partial(flowcluster.br_mcl, graph),
    }
    cuts = [
        flowcluster.cut(graph, labels)
        for labels in (judge.top_level(), metis(graph, len(topics.top)))
    ]
    row(
        *(name, len(topics.top), f"{topics[0].size / len(partition):.0%}", len(topics)),
        *(*map(share, judge.coverage()), cuts[0] / cuts[1]),
        *map(share, medians(jobs, repeats).values()),
    )


def main(repeats: int) -> None:
    """Print the tables for the tree, the peers and the themes."""
    paths = ONTOLOGIES | {name: OTHERS[name] for name in ("mouse", "PATO", "ENVO", "NCBITaxon")}
    header(
        *("Ontology", "Top level", "Largest", "All levels", "Below their head", "Without a head"),
        *("Cut, times METIS's", "Seconds", "Clustering's seconds"),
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
