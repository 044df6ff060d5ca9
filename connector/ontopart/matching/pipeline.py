"""The stages of matching, in order."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Floats
from ontopart._util.progress import Stopwatch, progress
from ontopart.matching.anchors import anchors_of
from ontopart.matching.lexicon import Lexicon
from ontopart.matching.scoring import confidences, evidence
from ontopart.matching.selection import Merger, selected
from ontopart.matching.sides import CLASS, Side
from ontopart.matching.similarity import Candidates, compare
from ontopart.matching.subtasks import Subtask, lexical_neighbours, subtasks_of
from ontopart.matching.support import support_for
from ontopart.matching.words import names_of
from ontopart.options import MatchOptions

_SURE, _NEAR_CERTAIN = 0.8, 0.9
# Mappings that structure has lifted can lift others in turn.
_ROUNDS = 2


class Pair(NamedTuple):
    source: int
    target: int
    confidence: float
    evidence: tuple[str, ...]


class Outcome(NamedTuple):
    sides: tuple[Side, Side]
    anchors: dict[int, int]
    subtasks: list[Subtask]
    pairs: list[Pair]
    """In order of source."""


def matched(
    sides: tuple[Side, Side],
    options: MatchOptions,
    threads: int | None,
    watch: Stopwatch,
    without: Collection[str] = (),
) -> Outcome:
    """The benchmark leaves stages out by name, to show what each adds."""
    with progress("Matching", 4) as advance:
        with watch.stage("anchors"):
            names = names_of(*sides)
            anchors = anchors_of(sides, names)
            advance(1)
        with watch.stage("subtasks"):
            lexicon = Lexicon(sides, names, threads, learnt="synonyms" not in without)
            neighbours = lexical_neighbours(lexicon, threads)
            if "neighbours" in without:
                neighbours = [[] for _ in neighbours]
            cap, borders = options.max_subtask, "borders" not in without
            subtasks = subtasks_of(sides, anchors, neighbours, cap, borders=borders)
            if "subtasks" in without:
                subtasks = [Subtask(*(list(range(len(side))) for side in sides))]
            advance(1)
        with watch.stage("match"):
            candidates = _with_shared_iris(sides, compare(lexicon, subtasks, threads), anchors)
            advance(1)
        with watch.stage("select"):
            return Outcome(sides, anchors, subtasks, _chosen(sides, candidates, options, without))


def _with_shared_iris(
    sides: tuple[Side, Side], candidates: Candidates, anchors: dict[int, int]
) -> Candidates:
    """One IRI is one entity, whatever each ontology calls it, and so it has no other candidate."""
    shared = [(a, b) for a, b in anchors.items() if sides[0].iri(a) == sides[1].iri(b)]
    sources, targets = np.array(shared, np.int64).reshape(-1, 2).T
    kept = ~np.isin(candidates.sources, sources) & ~np.isin(candidates.targets, targets)
    added = (sources, targets, np.ones(sources.size))
    return Candidates(
        *(np.concatenate((a, b[kept])) for a, b in zip(added, candidates, strict=True))
    )


def _chosen(
    sides: tuple[Side, Side],
    candidates: Candidates,
    options: MatchOptions,
    without: Collection[str],
) -> list[Pair]:
    sources, targets, likeness = candidates
    if not likeness.size:
        return []
    ends = list(zip(sources.tolist(), targets.tolist(), strict=True))
    is_shared = np.array([sides[0].iri(a) == sides[1].iri(b) for a, b in ends])
    is_property, scores = sides[0].kinds[sources] != CLASS, likeness

    # Between equal scores, as of two classes with one name, structure decides.
    backing = np.zeros(likeness.size)

    def best(scores: Floats, least: float, merger: Merger | None, many: bool = False) -> list[int]:
        order = np.lexsort((-backing, -scores.round(9)))[: np.count_nonzero(scores >= least)]
        return selected(((n, *ends[n]) for n in order.tolist()), merger, one_to_one=not many)

    certain = best(likeness, _NEAR_CERTAIN, None)
    is_open = ~np.isin(sources, sources[certain]) & ~np.isin(targets, targets[certain])
    for _ in range(_ROUNDS):
        sure = best(scores, _SURE, None)
        support = support_for(sides, candidates, (sources[sure], targets[sure]))
        if "support" not in without:
            backing[:] = np.sum(support, axis=0)
            scores = np.where(is_shared, 1, confidences(candidates, support, is_property, is_open))
    merger = None if "coherence" in without else Merger(*sides)
    pairs = []
    for n in best(scores, options.min_confidence, merger, options.many):
        words = evidence(likeness[n], tuple(part[n] for part in support), is_property[n])
        grounds = ("same IRI",) if is_shared[n] else tuple(words)
        pairs.append(Pair(*ends[n], round(min(float(scores[n]), 1), 3), grounds))
    return sorted(pairs)
