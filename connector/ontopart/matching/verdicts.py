"""What a curator has said of mappings."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Flags, Longs
from ontopart.errors import SourceError, warn
from ontopart.formats.source.documents import bare_name
from ontopart.formats.tables.references import NO_TERM, Reference
from ontopart.matching.sides import Side, ends_of, pair_codes
from ontopart.model.verdicts import Verdict, turned
from ontopart.modules.names import base_iri, lasting_name

# The verdict on each pair of IRIs, from source to target. NO_TERM may stand for either.
Said = Mapping[tuple[str, str], Verdict]


class Verdicts(NamedTuple):
    """A curator's verdicts, with the pairs that both ontologies have as numbers."""

    said: Said
    """Every verdict, also those on classes that the ontologies lack just now."""
    pairs: Mapping[Verdict, list[tuple[int, int]]]
    """The pairs with each verdict, in which -1 stands for any entity."""

    @classmethod
    def of(cls, sides: tuple[Side, Side], said: Said) -> "Verdicts":
        """Look up the ends of each verdict."""
        ends = [side.numbers_of(pair[end] for pair in said) for end, side in enumerate(sides)]
        known = defaultdict(list)
        for (pair, verdict), source, target in zip(said.items(), *ends, strict=True):
            if (source >= 0 or pair[0] == NO_TERM) and (target >= 0 or pair[1] == NO_TERM):
                known[verdict].append((int(source), int(target)))
        return cls(said, known)

    def given(self, *verdicts: Verdict) -> list[tuple[int, int]]:
        """Return the pairs that have any of those verdicts."""
        return [pair for verdict in verdicts for pair in self.pairs.get(verdict, ())]

    @property
    def accepted(self) -> list[tuple[int, int]]:
        """The pairs that are the same."""
        return self.given("exact")

    def allow(self, sources: Longs, targets: Longs) -> Flags:
        """Tell for each pair whether no verdict rules out that they are the same."""
        ours, theirs = ends_of(self.given("not exact", "broad", "narrow"))
        is_pair = np.minimum(ours, theirs) >= 0
        return ~(
            np.isin(pair_codes(sources, targets), pair_codes(ours, theirs)[is_pair])
            | np.isin(sources, ours[theirs < 0])
            | np.isin(targets, theirs[ours < 0])
        )


def said_in(curated: Reference, sides: tuple[Side, Side]) -> Said:
    """Return a file's verdicts from source to target, whichever way each row runs."""
    names = {name for row in curated.verdicts for name in row.pair}
    ours, theirs = (_iris_in(side, names) for side in sides)
    said, unknown, elsewhere = dict[tuple[str, str], Verdict](), [], []
    for (one, other), verdict, searched in sorted(curated.verdicts):
        if one in ours and other in theirs:
            pair = ours[one], theirs[other]
        elif other in ours and one in theirs:
            pair, verdict = (ours[other], theirs[one]), turned(verdict)
        else:
            unknown.append(f"{one} and {other}")
            continue
        if searched and not _is_named(sides[pair.index(NO_TERM)], searched):
            elsewhere.append(searched)
        else:
            said[pair] = _reconcile(said.get(pair, verdict), verdict, pair, curated.name)
    if unknown and ours.keys() | theirs.keys() == {NO_TERM}:
        raise SourceError.at(curated.name, None, f"it is for other ontologies: it has {unknown[0]}")
    if unknown:
        warn(
            f"{curated.name}: verdicts on what is no live class or property of the two ontologies "
            f"are left out: {len(unknown):,}, such as that on {unknown[0]}."
        )
    if elsewhere:
        warn(
            f"{curated.name}: rows that found no term in another ontology are left out: "
            f"{len(elsewhere):,}, such as one on {elsewhere[0]}."
        )
    return said


def source_name(side: Side) -> str:
    """Return the IRI by which SSSOM names an ontology as a source of terms."""
    return side.ontology.iri or base_iri(lasting_name(side.ontology))


def _iris_in(side: Side, names: Iterable[str]) -> dict[str, str]:
    """Return the IRI of each of those names that a side has. A table's own ids will do."""
    names = list(names)
    found = {
        name: name
        for name, number in zip(names, side.numbers_of(names), strict=True)
        if number >= 0
    }
    if side.ontology.is_plain_graph:
        wanted = set(names)
        found |= {id_: side.iri(number) for number, id_ in enumerate(side.ids) if id_ in wanted}
    return found | {NO_TERM: NO_TERM}


def _is_named(side: Side, iri: str) -> bool:
    """Tell whether an IRI names a side's ontology, as uberon.owl does uberon.obo."""

    def stem(name: str) -> str:
        return bare_name(name.rstrip("#/")).stem.rpartition(":")[2].casefold()

    known = {stem(source_name(side)), side.ontology.name.casefold()}
    return stem(iri) in known or any(f"/{stem(iri)}_" in id_.casefold() for id_ in side.ids)


def _reconcile(one: Verdict, other: Verdict, pair: tuple[str, str], file: str) -> Verdict:
    """Return the verdict that says most of two on one pair, or raise if they contradict."""
    accepting = {verdict for verdict in (one, other) if not verdict.startswith("not ")}
    if len(accepting) > 1 or f"not {one}" == other or f"not {other}" == one:
        problem = f"it both accepts and rejects {' and '.join(pair)}"
        raise SourceError.at(file, None, f"{problem}. Keep one of the two rows")
    if accepting:
        return accepting.pop()
    return "not exact" if "not exact" in (one, other) else one
