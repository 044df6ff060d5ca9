"""Broad mappings, judged on leaves that are hidden from the target."""

from typing import NamedTuple

import numpy as np

from benchmarks.common import header, row
from benchmarks.matching_tasks import TASKS, Case, ours
from flowcluster.hierarchy.ancestry import reachable
from ontopart._util.progress import Stopwatch
from ontopart.formats.tables.references import read_reference
from ontopart.jobs.clustering import pose_problem, solve
from ontopart.matching.sides import CLASS, Side
from ontopart.options import Settings

# Each leaf is hidden in one of so many runs, so that most of its siblings stay.
FOLDS = 5


class Counts(NamedTuple):
    """What became of the sources whose equivalents were hidden."""

    hidden: int
    answered: int
    ancestors: int
    """How many answers are above the hidden class."""
    parents: int


def hide_leaves(case: Case, folds: int = FOLDS) -> Counts:
    """Match without some mapped leaves of the target, in the first so many folds."""
    source, target = case.sides
    pairs = sorted(read_reference(case.reference).equal)
    sources = source.numbers_of(one for one, _ in pairs)
    targets = target.numbers_of(other for _, other in pairs)
    is_leaf = (target.above.sum(axis=0) == 0) & (target.parents.sum(axis=1) > 0)
    usable = np.flatnonzero(
        (sources >= 0) & (targets >= 0) & (is_leaf & (target.kinds == CLASS))[targets]
    )
    usable, totals = np.random.default_rng(0).permutation(usable), np.zeros(4, int)

    def parents_of(entity: int) -> list[int]:
        return list(target.parents[[entity]].indices.tolist())

    for hidden in (usable[fold::FOLDS] for fold in range(folds)):
        smaller = _without(target, targets[hidden])
        found = ours((source, smaller), broad=True).inexact
        answers = {pair.source: smaller.ids[pair.target] for pair in found}
        for one, leaf in zip(sources[hidden].tolist(), targets[hidden].tolist(), strict=True):
            above = (
                {target.ids[each] for each in group}
                for group in (reachable([leaf], parents_of), parents_of(leaf))
            )
            totals += [1, one in answers, *(answers.get(one) in group for group in above)]
    return Counts(*totals.tolist())


def _without(side: Side, entities: np.ndarray) -> Side:
    is_kept = np.ones(len(side.ontology.ids), bool)
    is_kept[side.entities[entities]] = False
    ontology, settings, watch = side.ontology.only(is_kept), Settings(), Stopwatch()
    problem = pose_problem(ontology, settings, watch, None, needs_edges=False)
    return Side.of(ontology, solve(problem, settings, watch, None))


def main(_: int) -> None:
    """Print a row for each task that is large enough."""
    header("Task", "Hidden", "Answered", "Of those, an ancestor", "The parent")
    for task in ("Anatomy", "envo-sweet", "thinkhome-brick", "oeai-parthenos"):
        hidden, answered, ancestors, parents = hide_leaves(TASKS[task][0])
        shares = answered / hidden, ancestors / max(answered, 1), parents / max(answered, 1)
        row(task, hidden, *(f"{share:.0%}" for share in shares))
