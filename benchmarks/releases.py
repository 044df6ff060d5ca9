"""How many old classes change cluster with a release, beside a fresh run and seeded Leiden."""

import random
import statistics
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import igraph
import numpy as np

import ontopart
from benchmarks.common import ONTOLOGIES, command, empty, header, row, share
from benchmarks.history import History
from flowcluster.updating.succession import predecessors

RELEASES, GROWTH = 12, 0.02
KINDS: dict[str, dict[str, Any]] = {
    "clusters": {},
    "`--max-size 500`": {"max_size": 500},
    "`--clusters 20`": {"clusters": 20},
}
Clusters = dict[str, int]


def clusters_of(partition: ontopart.Partition) -> Clusters:
    """Return the cluster of each class."""
    return {member.id: member.cluster for member in partition}


def churn(old: Clusters, new: Clusters) -> tuple[float, float]:
    """Return the shares of old classes that have another id, and that would with the best ids."""
    before, after = np.array([(old[id_], new[id_]) for id_ in old.keys() & new.keys()]).T
    return np.mean(before != after), np.mean(predecessors(before, after)[after] != before)


def leiden(partition: ontopart.Partition, seeds: Clusters) -> Clusters:
    """Run Leiden from seeds as GDS's seedProperty does, where a new class starts alone."""
    edges, ids = partition.class_graph.adjacency.tocoo(), partition.class_graph.ids.to_pylist()
    graph = igraph.Graph(len(ids), np.column_stack((edges.row, edges.col))).simplify()
    start = [seeds.get(id_, -1 - number) for number, id_ in enumerate(ids)]
    start = np.unique(start, return_inverse=True)[1].tolist()
    found = graph.community_leiden("modularity", initial_membership=start)
    return dict(zip(ids, found.membership, strict=True))


def follow(texts: Iterable[str], folder: Path, options: dict[str, Any]) -> list[object]:
    """Return the mean churn from each release to the next, and the modularities at the end."""
    file, table = folder / "release.obo", folder / "previous.tsv"
    before, steps = None, []
    for text in texts:
        file.write_text(text)
        fresh = ontopart.partition(file, **options)
        carried = ontopart.partition(file, previous=table, **options) if before else fresh
        carried.save(table)
        now = clusters_of(carried), clusters_of(fresh), leiden(fresh, before[2] if before else {})
        if before:
            ours, afresh, seeded = map(churn, before, now)
            steps.append((ours[0], *afresh, seeded[1]))
        before = now
    means = (f"{statistics.mean(column):.2%}" for column in zip(*steps, strict=True))
    return [
        *means,
        share(carried.modularity),
        share(fresh.modularity),
        int(carried.clustering.sizes[0]),
    ]


def churns(folder: Path) -> None:
    """Print the churn of each kind of partition."""
    header(
        *("Ontology", "Kind", "Change", "New id", "Fresh: new id", "Fresh: moved"),
        *("Seeded Leiden: moved", "Q", "Fresh: Q", "Largest"),
    )
    random.seed(0)
    for name in ("hp", "go"):
        history = History(ONTOLOGIES[name])
        changes = {
            "ten leaves": [history.with_leaves(0), history.with_leaves(10)],
            f"{RELEASES} releases": list(history.releases(RELEASES, GROWTH)),
        }
        for kind, options in KINDS.items():
            for change, texts in changes.items():
                row(name, kind, change, *follow(texts, folder, options))


def runs(folder: Path) -> None:
    """Print the time of a first run, and of one on a release in which 1% has changed.

    Five sixths of the changed classes are new, and the rest moved or obsolete.
    """
    old, new = folder / "old.obo", folder / "new.obo"
    for file, text in zip(
        (old, new), History(ONTOLOGIES["chebi-2026"]).releases(1, 0.01 / 1.2), strict=True
    ):
        file.write_text(text)

    def seconds(*arguments: object) -> float:
        start = time.perf_counter()
        command("run", *arguments, "--name", "o")
        return time.perf_counter() - start

    header("`run` on chebi-2026", "First", "With 1% changed", "Ratio")
    with ontopart.connect() as db:
        db.run(ONTOLOGIES["hp"], "o")  # Warms the server.
        for flags in ((), ("--previous", "db:o")):
            db.drop("o")
            empty(db)
            first = seconds(old)
            db.driver.execute_query("CALL db.awaitIndexes()")
            again = seconds(new, *flags)
            row(f"`{' '.join(flags)}`" if flags else "Afresh", first, again, again / first)


def main(_: int) -> None:
    """Print a table of churn, and one of times."""
    with tempfile.TemporaryDirectory() as folder:
        churns(Path(folder))
        print()
        runs(Path(folder))
