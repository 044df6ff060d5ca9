"""Mappings that are sure from the start: one IRI, or one name that nothing else claims as well."""

from collections import Counter, defaultdict

from ontopart.matching.sides import Side
from ontopart.matching.words import OTHER_SYNONYM, Name, Names

# A name that more entities share says too little of any.
_MOST_BEARERS = 5


def anchors_of(sides: tuple[Side, Side], names: tuple[Names, Names]) -> dict[int, int]:
    (source, target), trust = sides, dict[tuple[int, int], float]()
    first, second = map(_bearers, sides, names)
    for key in first.keys() & second.keys():
        if max(len(first[key]), len(second[key])) <= _MOST_BEARERS:
            for one, own in first[key]:
                for other, theirs in second[key]:
                    trust[one, other] = max(own * theirs, trust.get((one, other), 0))
    are_iris = not source.ontology.is_plain_graph
    for iri in source.number.keys() & target.number.keys() if are_iris else ():
        trust[source.number[iri], target.number[iri]] = 2

    best = [defaultdict[int, float](float) for _ in sides]
    for pair, value in trust.items():
        for highest, entity in zip(best, pair, strict=True):
            highest[entity] = max(highest[entity], value)
    pairs = [(a, b) for (a, b), value in trust.items() if best[0][a] == best[1][b] == value]
    sources, targets = (Counter(pair[end] for pair in pairs) for end in (0, 1))
    return {a: b for a, b in sorted(pairs) if sources[a] == targets[b] == 1}


def _bearers(side: Side, names: Names) -> dict[tuple[int, Name], list[tuple[int, float]]]:
    bearers = defaultdict(list)
    for entity, (kind, own) in enumerate(zip(side.kinds.tolist(), names, strict=True)):
        for name, trust in own.items():
            if trust >= OTHER_SYNONYM:
                bearers[kind, name].append((entity, trust))
    return bearers
