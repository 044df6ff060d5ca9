"""Scoring a partition, by its graph and against known groups."""

import os
from typing import Any

import flowcluster
from flowcluster import OptionError
from flowcluster.metrics import experiments
from ontopart._util.progress import track
from ontopart.formats.tables.groups import read_groups
from ontopart.partitions.partition import Partition


def score_partition(
    partition: Partition,
    *,
    truth: str | os.PathLike[str] | None,
    robustness: bool,
    sweep: bool,
    random_seed: int,
    encoding: str | None,
) -> dict[str, Any]:
    """Return the scores that `Partition.evaluate` describes."""
    classes, options = partition.class_graph, partition.clustering.options
    if type(random_seed) is not int or random_seed < 0:
        raise OptionError("random_seed", f"must be a whole number, at least 0, not {random_seed!r}")
    _require_repeatable(partition, robustness=robustness, sweep=sweep)
    graph, labels = classes.edges(), partition.clustering.labels
    groups = None if truth is None else read_groups(truth, classes, encoding)
    result = {"nodes": len(partition), "edges": classes.edge_count}
    scores: dict[str, Any] = result | flowcluster.evaluate(graph, labels)._asdict()
    if groups:
        scores |= {"groups": len(groups)} | flowcluster.agreement(labels, groups)._asdict()
    damped = classes.damping.adjacency
    if robustness:
        disturbed = graph if damped is None else damped
        runs = experiments.robustness(disturbed, options, groups, random_seed)
        scores["robustness"] = list(track("Disturbing", runs, len(experiments.DISTURBANCES)))
    if sweep:
        runs = experiments.sweep(graph, options, groups, damped)
        scores["sweep"] = list(track("Sweeping", runs, len(experiments.settings(options))))
        best = experiments.recommend(scores["sweep"])
        scores["recommended"] = {key: best[key] for key in ("inflation", "balance")}
    return scores


def _require_repeatable(partition: Partition, *, robustness: bool, sweep: bool) -> None:
    """Raise OptionError if an experiment could not cluster again as the partition was made."""
    if robustness and partition.options["method"] is None:
        raise OptionError("robustness", "would cluster again, but this partition came from outside")
    if (robustness or sweep) and {"by", "min_size"} & partition.options.keys():
        problem = "clusters the bare graph again, so it cannot go with by topic or a least size"
        raise OptionError("sweep" if sweep else "robustness", problem)
    if sweep and partition.clustering.options.method == "borderflow":
        raise OptionError("sweep", "varies inflation and balance, and borderflow has neither")
