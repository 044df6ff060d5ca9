"""The kinds of evidence that a candidate can rest on, and what follows from each."""

from enum import IntEnum

import numpy as np

from flowcluster.arrays import Flags, Longs


class Ground(IntEnum):
    """What makes a pair a candidate.

    The numbers only break a tie: of two equally strong grounds for one pair, the higher is
    reported. What a ground is exempt from is said by the properties below, and by nothing else.
    """

    SIMILAR_NAME = 0
    SIMILAR_MEANING = 1
    RELATED_SYNONYM = 2
    SAME_NAME = 3
    OPPOSED_NAME = 4
    BACKGROUND = 5
    SAME_IRI = 6
    CURATED = 7

    @property
    def wording(self) -> str:
        """How a mapping's evidence names it."""
        return self.name.lower().replace("_", " ").replace("iri", "IRI")

    @property
    def is_given(self) -> bool:
        """Whether the pair is a mapping whatever its score, and is never dropped in repair."""
        return self in (Ground.SAME_IRI, Ground.CURATED)

    @property
    def shows_overlap(self) -> bool:
        """Whether it is a sign that the two ontologies are about the same things."""
        return self.is_given or self in (
            Ground.SAME_NAME,
            Ground.RELATED_SYNONYM,
            Ground.BACKGROUND,
        )


def are_given(grounds: Longs) -> Flags:
    """Tell for each of some grounds whether it `is_given`."""
    return np.isin(grounds, [ground for ground in Ground if ground.is_given])


def show_overlap(grounds: Longs) -> Flags:
    """Tell for each of some grounds whether it `shows_overlap`."""
    return np.isin(grounds, [ground for ground in Ground if ground.shows_overlap])
