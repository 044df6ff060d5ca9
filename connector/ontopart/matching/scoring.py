"""From the likeness of names and the support of structure to a confidence, and its band."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Flags, Floats, Longs
from ontopart.matching.evidence import Ground
from ontopart.matching.names.similarity import Candidates
from ontopart.matching.names.stated import LABEL, OTHER_SYNONYM
from ontopart.matching.support import Support
from ontopart.model.verdicts import Predicate

# The share of the remaining doubt that mapped parents remove. Children and a lead remove half each.
_PARENTS = 0.3
_CLEAR_LEAD = 0.2
# What is lost for each reason to doubt.
_DOUBT = 0.05
# Above this lie only equal names that nothing speaks against.
MOST_IN_DOUBT = 1 - _DOUBT
BANDS = ("accepted", "sure", "check")
# Ontologies are doubted to be about one thing once similar names outnumber equal ones by this
# factor. Each is credited with some equal names, so that a small task raises no doubt.
_USUAL_SIMILAR_PER_EQUAL, _CREDITED_EQUALS = 4, 10


class Pair(NamedTuple):
    """A scored candidate, with its ends as their numbers on each side."""

    source: int
    target: int
    confidence: float
    evidence: tuple[str, ...]
    predicate: Predicate = "exact"

    @property
    def ends(self) -> tuple[int, int]:
        """The source and the target."""
        return self.source, self.target

    @property
    def band(self) -> str:
        """One of BANDS."""
        return band_of(self.confidence, self.evidence, self.predicate)


class Scored(NamedTuple):
    """Every candidate, in columns."""

    candidates: Candidates
    grounds: Longs
    """The number of each one's Ground."""
    support: Support
    is_property: Flags
    scores: Floats

    @classmethod
    def join(cls, one: "Scored", other: "Scored") -> "Scored":
        """Put the candidates of two end to end."""
        return cls(
            candidates=Candidates._make(map(np.append, one.candidates, other.candidates)),
            grounds=np.append(one.grounds, other.grounds),
            support=Support._make(map(np.append, one.support, other.support)),
            is_property=np.append(one.is_property, other.is_property),
            scores=np.append(one.scores, other.scores),
        )

    def take(self, numbers: Longs) -> "Scored":
        """Return the candidates with those numbers."""
        return Scored(
            candidates=Candidates._make(column[numbers] for column in self.candidates),
            grounds=self.grounds[numbers],
            support=Support._make(column[numbers] for column in self.support),
            is_property=self.is_property[numbers],
            scores=self.scores[numbers],
        )

    def pair(self, number: int) -> Pair:
        """Return one candidate, with its evidence in words."""
        ground = Ground(self.grounds[number])
        evidence = [ground.wording]
        if not ground.is_given:
            words = ("domain", "range") if self.is_property[number] else ("parents", "children")
            evidence += (
                word
                for word, backing in zip(words, self.support, strict=True)
                if backing[number] > 0
            )
        return Pair(
            source=int(self.candidates.sources[number]),
            target=int(self.candidates.targets[number]),
            confidence=round(float(self.scores[number]), 3),
            evidence=tuple(evidence),
        )


def confidences(
    candidates: Candidates, support: Support, is_property: Flags, is_open: Flags, unrelated: float
) -> Floats:
    """Return the confidence of each candidate.

    `is_open` marks the candidates that no near-certain mapping has shut out. `unrelated` is how
    many reasons there are to doubt any pair but those with equal labels.
    """
    likeness, is_equal, (parents, children) = candidates.likeness, candidates.is_equal, support
    ends = candidates.sources, candidates.targets
    lead = likeness - np.maximum(*(best_other(end, likeness * is_open) for end in ends))
    lead = np.clip(lead / _CLEAR_LEAD, -1, 1) * likeness
    gain = _PARENTS * (parents.clip(0) + (children.clip(0) + lead) / 2)
    # Of two with one name, only structure can tell which is meant.
    backing = likeness + _DOUBT * np.sign(parents + children) * is_equal
    is_tied = is_equal & (np.maximum(*(best_other(end, backing) for end in ends)) == backing)
    is_misplaced = np.where(is_property, support.is_against, (parents < 0) & (children <= 0))
    # A property's name is a few common words, so a similar one says less than a class's does.
    doubts = 1.0 * is_tied + is_misplaced + 2 * (is_property & ~is_equal)
    scores = likeness + (1 - likeness) * np.where(candidates.is_opposed, 0, gain) - _DOUBT * doubts
    may_be_sure = is_equal & ~candidates.is_related & ((likeness > OTHER_SYNONYM) | (parents > 0))
    scores = np.minimum(scores, np.where(may_be_sure, 1, MOST_IN_DOUBT))
    return np.asarray((scores - _DOUBT * unrelated * (likeness < LABEL)).clip(0).round(9))


def doubts_of_overlap(equal: int, similar: int) -> float:
    """Count the reasons to doubt that two ontologies overlap, from their likely mappings.

    Ontologies about one thing share many whole names.

    GO and ChEBI share few, and yet "response to X" is like X for thousands of chemicals.
    """
    return max(
        math.log2((similar + 1) / (equal + _CREDITED_EQUALS)) - math.log2(_USUAL_SIMILAR_PER_EQUAL),
        0,
    )


def best_other(groups: Longs, scores: Floats) -> Floats:
    """Return for each item the highest score of the others in its group."""
    best, second = np.zeros((2, groups.max(initial=0) + 1))
    order = np.lexsort((-scores, groups))
    is_first = np.zeros(groups.size, bool)
    is_first[order[np.diff(groups[order], prepend=-1) > 0]] = True
    best[groups[is_first]] = scores[is_first]
    np.maximum.at(second, groups[~is_first], scores[~is_first])
    return np.asarray(np.where(is_first, second[groups], best[groups]))


def band_of(confidence: float, evidence: Sequence[str], predicate: Predicate = "exact") -> str:
    """Return which of BANDS a mapping is in."""
    if Ground.CURATED.wording in evidence:
        return "accepted"
    return "sure" if confidence > MOST_IN_DOUBT and predicate == "exact" else "check"
