"""The stages of matching, in order."""

from functools import partial
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Longs
from ontopart._util.columns import positions, release_memory
from ontopart._util.progress import Stopwatch, progress
from ontopart.errors import warn
from ontopart.matching.broader import find_broader
from ontopart.matching.evidence import Ground, are_given, show_overlap
from ontopart.matching.meanings import add_meanings
from ontopart.matching.names import background
from ontopart.matching.names.anchors import Namesakes, anchors_of, namesakes_in
from ontopart.matching.names.lexicon import lexicon_of
from ontopart.matching.names.similarity import Candidates, compare
from ontopart.matching.names.table import NameTable
from ontopart.matching.scoring import Pair, Scored, confidences, doubts_of_overlap
from ontopart.matching.selection import Selection, rank, select_mappings
from ontopart.matching.sides import CLASS, Side, ends_of, pair_codes
from ontopart.matching.subtasks import Subtask, subtasks_of
from ontopart.matching.support import support_for
from ontopart.matching.verdicts import Verdicts
from ontopart.model.ontology import Ontology
from ontopart.options import Settings

# The likeness from which a pair supports those around it, and that from which it shuts out rivals.
_LIKELY, _NEAR_CERTAIN = 0.8, 0.9
_NO_VERDICTS = Verdicts({}, {})


class Outcome(NamedTuple):
    """All that matching found, with entities as their numbers on each side."""

    sides: tuple[Side, Side]
    verdicts: Verdicts
    anchors: dict[int, int]
    subtasks: list[Subtask]
    scored: Scored
    kept: Longs
    """The numbers of the candidates that are mappings."""
    pairs: list[Pair]
    """The mappings, in order of source."""
    withheld: int
    """How many more there would be, with `many` and no repair."""
    inexact: list[Pair]
    """The broad and narrow mappings, in order of source."""


def match_sides(
    sides: tuple[Side, Side],
    settings: Settings,
    watch: Stopwatch,
    verdicts: Verdicts = _NO_VERDICTS,
    mediator: Ontology | None = None,
) -> Outcome:
    """Find the anchors, cut the task into subtasks, compare names, and select the mappings."""
    options, threads = settings.match, settings.method.threads
    with progress("Matching", total=4) as advance:
        with watch.stage("anchors"):
            table = NameTable.of(*sides, is_translated=bool(options.model))
            shared = _shared_iris(sides, verdicts)
            release_memory()
            namesakes = namesakes_in(table)
            is_allowed = verdicts.allow(namesakes.sources, namesakes.targets)
            namesakes = Namesakes._make(column[is_allowed] for column in namesakes)
            anchors = anchors_of(namesakes, dict(shared + verdicts.accepted))
            mediated = background.mediated_pairs(table, mediator) if mediator else ends_of([])
            advance(1)
        with watch.stage("subtasks"):
            lexicon, nearest = lexicon_of(sides, table, threads)
            same_names = namesakes.sources, namesakes.targets
            sources, targets = np.hstack(
                (ends_of(verdicts.accepted), same_names, mediated, nearest)
            )
            subtasks = subtasks_of(sides, anchors, (sources, targets), options.max_subtask)
            advance(1)
        with watch.stage("match"):
            compared = compare(table, lexicon, subtasks, threads)
            names = table if options.broad else None
            del table, lexicon
            scored = _score(sides, *_add_known_pairs(sides, compared, mediated, shared, verdicts))
            advance(1)
        with watch.stage("select"):
            choose = partial(
                select_mappings, sides, mediated=mediated, least=options.min_confidence
            )
            kept = choose(scored, many=options.many, repair=options.repair)
            if options.model:
                scored = add_meanings(sides, scored, kept, verdicts, options.model)
                kept = choose(scored, many=options.many, repair=options.repair)
            withheld = np.setdiff1d(choose(scored, many=True, repair=False), kept).size
            pairs = sorted(map(scored.pair, kept.tolist()))
            inexact = _curated_inexact_pairs(verdicts)
            if names:
                inexact += find_broader(sides, names, pairs, verdicts, threads)
            return Outcome(
                sides=sides,
                verdicts=verdicts,
                anchors=anchors,
                subtasks=subtasks,
                scored=scored,
                kept=kept,
                pairs=pairs,
                withheld=withheld,
                inexact=sorted(inexact),
            )


def _curated_inexact_pairs(verdicts: Verdicts) -> list[Pair]:
    return [
        Pair(source, target, 1.0, (Ground.CURATED.wording,), predicate)
        for predicate in ("broad", "narrow")
        for source, target in verdicts.given(predicate)
    ]


def _shared_iris(sides: tuple[Side, Side], verdicts: Verdicts) -> list[tuple[int, int]]:
    if any(side.ontology.is_plain_graph for side in sides):
        return []
    targets = positions(*(side.ontology.ids.take(side.entities) for side in sides)).astype(np.int64)
    sources = np.flatnonzero((targets >= 0) & ~sides[0].is_built_in)
    sources = sources[verdicts.allow(sources, targets[sources])]
    return list(zip(sources.tolist(), targets[sources].tolist(), strict=True))


def _add_known_pairs(
    sides: tuple[Side, Side],
    compared: Candidates,
    mediated: tuple[Longs, Longs],
    shared: list[tuple[int, int]],
    verdicts: Verdicts,
) -> tuple[Candidates, Longs]:
    """Add the pairs known from elsewhere, drop those ruled out, and give each one's ground."""
    by_name = np.select(
        [compared.is_equal & compared.is_related, compared.is_equal, compared.is_opposed],
        [Ground.RELATED_SYNONYM, Ground.SAME_NAME, Ground.OPPOSED_NAME],
        Ground.SIMILAR_NAME,
    )
    parts, grounds = [compared], [by_name]
    for (sources, targets), likeness, ground in (
        (mediated, background.LIKENESS, Ground.BACKGROUND),
        (ends_of(shared), 1.0, Ground.SAME_IRI),
        (ends_of(verdicts.accepted), 1.0, Ground.CURATED),
    ):
        never = np.zeros(sources.size, bool)
        parts.append(
            Candidates(
                sources,
                targets,
                np.full(sources.size, likeness),
                is_equal=never,
                is_opposed=never,
                is_related=never,
            )
        )
        grounds.append(np.full(sources.size, ground))
    every = Candidates._make(map(np.concatenate, zip(*parts, strict=True)))
    ground_of = np.hstack(grounds)
    is_fit = verdicts.allow(every.sources, every.targets)
    for side, ends, taken in zip(sides, every.ends, ends_of(shared), strict=True):
        # One IRI is one entity, whatever each ontology calls it, and so it has no other candidate.
        is_fit &= ~side.is_built_in[ends] & (~np.isin(ends, taken) | (ground_of == Ground.SAME_IRI))
    order = rank(every.likeness, is_fit | (ground_of == Ground.CURATED), ground_of)
    _, first = np.unique(pair_codes(*every.ends)[order], return_index=True)
    kept = order[first]
    return Candidates._make(column[kept] for column in every), ground_of[kept]


def _score(sides: tuple[Side, Side], candidates: Candidates, grounds: Longs) -> Scored:
    """Give each candidate a confidence, from its names and the likely mappings around it."""
    (sources, targets), likeness = candidates.ends, candidates.likeness
    is_given, is_property = are_given(grounds), sides[0].kinds[sources] != CLASS
    selection = Selection(candidates).add(np.flatnonzero(is_given), free_ends=0)
    likely = selection.add(rank(likeness, likeness >= _LIKELY), free_ends=2).numbers
    certain = likely[likeness[likely] >= _NEAR_CERTAIN]
    is_open = ~np.isin(sources, sources[certain]) & ~np.isin(targets, targets[certain])
    is_open[certain] = True
    support = support_for(sides, candidates, (sources[likely], targets[likely]))
    equal = int(show_overlap(grounds[likely]).sum())
    if (unrelated := doubts_of_overlap(equal, likely.size - equal)) > 1:
        warn(
            f"the ontologies seem to be about different things: {likely.size - equal:,} names are "
            f"similar, and only {equal:,} are equal. All but equal labels get a lower confidence."
        )
    scores = np.where(
        is_given, 1, confidences(candidates, support, is_property, is_open, unrelated)
    )
    return Scored(candidates, grounds, support, is_property, scores)
