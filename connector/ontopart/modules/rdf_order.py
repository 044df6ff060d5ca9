"""An order of triples that depends only on what they say, so that a file read back is the same."""

from collections import defaultdict
from typing import Any

from ontopart.formats.originals import Triple


def sort_triples(triples: list[Triple]) -> list[Triple]:
    """Sort the triples about one subject, whatever their blank nodes are called.

    Blank nodes are ranked by the triples around them, again and again until that tells no more.
    """
    ranks = {term: "_" for triple in triples for term in triple if term[0] == "_"}
    distinct = 1
    while ranks:
        around = defaultdict[str, list[Any]](list)
        for subject, key, value in triples:
            around[subject].append((key, "out", ranks.get(value, value)))
            around[value].append((key, "in", ranks.get(subject, subject)))
        signs = {node: (rank, *sorted(around[node])) for node, rank in ranks.items()}
        places = {sign: place for place, sign in enumerate(sorted(set(signs.values())))}
        ranks = {node: f"_{places[sign]:09}" for node, sign in signs.items()}
        if len(places) in (distinct, len(ranks)):
            break
        distinct = len(places)
    return sorted(triples, key=lambda triple: [ranks.get(term, term) for term in triple])
