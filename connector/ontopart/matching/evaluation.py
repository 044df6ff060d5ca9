"""Mappings and subtasks against a reference."""

from collections import Counter
from typing import Any

from ontopart.errors import SourceError, warn
from ontopart.formats.tables.references import Reference
from ontopart.matching.curation import best_candidates
from ontopart.matching.names.words import words_of
from ontopart.matching.pipeline import Outcome
from ontopart.matching.scoring import band_of


def size_ratio(outcome: Outcome) -> float:
    """The pairs inside subtasks, as a share of all pairs."""
    inside = sum(len(sources) * len(targets) for sources, targets in outcome.subtasks)
    return inside / len(outcome.sides[0]) / len(outcome.sides[1])


def grades(outcome: Outcome, reference: Reference, *, partial: bool = False) -> dict[str, Any]:
    """If `partial`, a mapping counts neither way unless the reference has one of its ends."""
    source, target = outcome.sides
    first, second = ({side.iri(n): n for n in range(len(side))} for side in outcome.sides)
    forwards, backwards = (
        sum(a in one and b in other for a, b in reference.equal)
        for one, other in ((first, second), (second, first))
    )
    if not forwards + backwards:
        example = " and ".join(min(reference.equal))
        raise SourceError.at(reference.name, None, f"it is for other ontologies: it maps {example}")
    equal, unsure = reference.equal, reference.unsure
    if backwards > forwards:
        warn(f"{reference.name} runs from target to source, and is read the other way round.")
        equal, unsure = ({(b, a) for a, b in pairs} for pairs in (equal, unsure))

    ours, theirs = ({pair[end] for pair in equal} for end in (0, 1))
    bands = {
        (a, b): band_of(pair.confidence, pair.evidence)
        for pair in outcome.pairs
        for a, b in [(source.iri(pair.source), target.iri(pair.target))]
        if (a, b) not in unsure and (not partial or a in ours or b in theirs)
    }
    found, right = bands.keys(), bands.keys() & equal
    counts = Counter(bands.values()), Counter(bands[pair] for pair in right)
    listed = {pair[:2] for pair, _ in best_candidates(outcome)}
    known = {(a, b): (first[a], second[b]) for a, b in equal if a in first and b in second}
    trivial = {
        pair
        for pair, (a, b) in known.items()
        if "".join(words_of(source.label(a))) == "".join(words_of(target.label(b)))
    }
    targets_of = {s: subtask.targets for subtask in outcome.subtasks for s in subtask.sources}
    return {
        "expected": len(equal),
        "found": len(found),
        "correct": len(right),
        "precision": len(right) / max(len(found), 1),
        "recall": len(right) / len(equal),
        "f_measure": 2 * len(right) / (len(found) + len(equal)),
        "nontrivial_recall": len(right - trivial) / len(hard)
        if (hard := equal - trivial)
        else None,
        "coverage": sum(b in targets_of.get(a, ()) for a, b in known.values()) / len(equal),
        "size_ratio": size_ratio(outcome),
        "candidate_recall": len(listed.intersection(known.values())) / len(equal),
        **{
            f"{band}_{key}": own[band]
            for band in ("sure", "check")
            for key, own in zip(("found", "correct"), counts, strict=True)
        },
    }
