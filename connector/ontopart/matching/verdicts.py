"""What a curator has said of mappings."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Flags, Longs
from ontopart.errors import SourceError, warn
from ontopart.formats.tables.references import NO_TERM, Reference
from ontopart.matching.sides import Side, ends_of, pair_codes

# Whether each pair of IRIs, from source to target, is accepted. NO_TERM may stand for either.
Said = Mapping[tuple[str, str], bool]


class Verdicts(NamedTuple):
    """A curator's verdicts, with the pairs that both ontologies have as numbers."""

    said: Said
    """Every verdict, also those on classes that the ontologies lack just now."""
    accepted: list[tuple[int, int]]
    rejected: list[tuple[int, int]]
    """The pairs that are no mapping, in which -1 stands for any entity."""

    @classmethod
    def of(cls, sides: tuple[Side, Side], said: Said) -> "Verdicts":
        """Look up the ends of each verdict."""
        ends = [side.numbers_of(pair[end] for pair in said) for end, side in enumerate(sides)]
        known: dict[bool, list[tuple[int, int]]] = {True: [], False: []}
        for (pair, is_accepted), source, target in zip(said.items(), *ends, strict=True):
            if (source >= 0 or pair[0] == NO_TERM) and (target >= 0 or pair[1] == NO_TERM):
                known[is_accepted].append((int(source), int(target)))
        return cls(said, known[True], known[False])

    def allow(self, sources: Longs, targets: Longs) -> Flags:
        """Tell for each pair whether no verdict rules it out."""
        ours, theirs = ends_of(self.rejected)
        is_pair = np.minimum(ours, theirs) >= 0
        return ~(
            np.isin(pair_codes(sources, targets), pair_codes(ours, theirs)[is_pair])
            | np.isin(sources, ours[theirs < 0])
            | np.isin(targets, theirs[ours < 0])
        )


def said_in(curated: Reference, sides: tuple[Side, Side]) -> Said:
    """Return a file's verdicts from source to target, whichever way each row runs."""
    if both := curated.equal & (
        curated.different | {(other, one) for one, other in curated.different}
    ):
        problem = f"it both accepts and rejects {' and '.join(min(both))}"
        raise SourceError.at(curated.name, None, f"{problem}. Keep one of the two rows")
    rows = sorted(
        [(pair, True) for pair in curated.equal] + [(pair, False) for pair in curated.different]
    )
    iris = list({iri for pair, _ in rows for iri in pair})
    ours, theirs = (
        {
            NO_TERM,
            *(iri for iri, number in zip(iris, side.numbers_of(iris), strict=True) if number >= 0),
        }
        for side in sides
    )
    said, unknown = {}, []
    for (one, other), is_accepted in rows:
        if one in ours and other in theirs:
            said[one, other] = is_accepted
        elif other in ours and one in theirs:
            said[other, one] = is_accepted
        else:
            unknown.append(f"{one} and {other}")
    if unknown and (ours | theirs) == {NO_TERM}:
        raise SourceError.at(curated.name, None, f"it is for other ontologies: it has {unknown[0]}")
    if unknown:
        warn(
            f"{curated.name}: verdicts on what is no live class or property of the two ontologies "
            f"are left out: {len(unknown):,}, such as that on {unknown[0]}."
        )
    return said
