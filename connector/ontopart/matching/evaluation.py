"""Scoring mappings and subtasks against a reference."""

from collections import Counter
from collections.abc import Container
from typing import Any

from ontopart.errors import SourceError, warn
from ontopart.formats.tables.references import Reference
from ontopart.matching.curation import best_candidates
from ontopart.matching.names.words import words_of
from ontopart.matching.pipeline import Outcome

_Pairs = set[tuple[str, str]]


def size_ratio(outcome: Outcome) -> float:
    """Return the pairs inside subtasks, as a share of all pairs."""
    inside = sum(len(sources) * len(targets) for sources, targets in outcome.subtasks)
    return inside / len(outcome.sides[0]) / len(outcome.sides[1])


def grade(outcome: Outcome, reference: Reference, *, partial: bool = False) -> dict[str, Any]:
    """Score an outcome. If `partial`, a mapping with no end in the reference counts neither way."""
    source, target = outcome.sides
    sources, targets = (
        {side.iri(entity): entity for entity in range(len(side))} for side in outcome.sides
    )
    equal, unsure = _orient(reference, sources, targets)
    judged_sources, judged_targets = {one for one, _ in equal}, {other for _, other in equal}
    bands = {}
    for pair in outcome.pairs:
        one, other = source.iri(pair.source), target.iri(pair.target)
        is_judged = not partial or one in judged_sources or other in judged_targets
        if is_judged and (one, other) not in unsure:
            bands[one, other] = pair.band
    found, right = bands.keys(), bands.keys() & equal
    counts = {"found": Counter(bands.values()), "correct": Counter(bands[pair] for pair in right)}
    listed = {pair.ends for pair, _ in best_candidates(outcome)}
    known = {
        (one, other): (sources[one], targets[other])
        for one, other in equal
        if one in sources and other in targets
    }
    trivial = {
        iris
        for iris, (one, other) in known.items()
        if "".join(words_of(source.label(one))) == "".join(words_of(target.label(other)))
    }
    hard = equal - trivial
    targets_of = {entity: task.targets for task in outcome.subtasks for entity in task.sources}
    covered = sum(other in targets_of.get(one, ()) for one, other in known.values())
    return {
        "expected": len(equal),
        "found": len(found),
        "correct": len(right),
        "precision": len(right) / max(len(found), 1),
        "recall": len(right) / len(equal),
        "f_measure": 2 * len(right) / (len(found) + len(equal)),
        "nontrivial_recall": len(right - trivial) / len(hard) if hard else None,
        "coverage": covered / len(equal),
        "size_ratio": size_ratio(outcome),
        "candidate_recall": len(listed.intersection(known.values())) / len(equal),
        **{f"{band}_{key}": counts[key][band] for band in ("sure", "check") for key in counts},
    }


def _orient(
    reference: Reference, sources: Container[str], targets: Container[str]
) -> tuple[_Pairs, _Pairs]:
    """Return a reference's equal and unsure pairs, turned to run from source to target."""
    forwards = sum(one in sources and other in targets for one, other in reference.equal)
    backwards = sum(one in targets and other in sources for one, other in reference.equal)
    if not forwards + backwards:
        example = " and ".join(min(reference.equal))
        raise SourceError.at(reference.name, None, f"it is for other ontologies: it maps {example}")
    if forwards >= backwards:
        return reference.equal, reference.unsure
    warn(f"{reference.name} runs from target to source, and is read the other way round.")
    return (
        {(other, one) for one, other in reference.equal},
        {(other, one) for one, other in reference.unsure},
    )
