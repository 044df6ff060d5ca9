"""One verdict, given in the database."""

from itertools import product
from typing import NamedTuple

from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import records, verdicts
from ontopart.database.read.questions import Node, find
from ontopart.errors import DatabaseError
from ontopart.model.vocabulary import node_uri


class _Pair(NamedTuple):
    ontologies: tuple[str, str]
    uris: tuple[str, str]
    elements: tuple[str, str]


def review(
    tx: Transaction, source: str | Node, target: str | Node, accepted: bool | None, *, indexed: bool
) -> tuple[str, str]:
    """Store a verdict and apply it, and return the IRIs of its ends. `tx` must hold the lock."""
    pairs = _find_pairs(tx, source, target, indexed)
    for pair in pairs:
        was_accepted = verdicts.read(tx, pair.ontologies).get(pair.uris)
        verdicts.write(tx, pair.ontologies, {pair.uris: accepted})
        if accepted is not None or was_accepted:
            stale = _mappings(tx, pair)
            tx.run("mappings/review", **pair._asdict(), stale=stale, accepted=bool(accepted))
    return pairs[0].uris


def _find_pairs(
    tx: Transaction, source: str | Node, target: str | Node, indexed: bool
) -> list[_Pair]:
    """Return the pair that two names mean, in each two ontologies that hold it.

    Where the names fit several pairs, one that is mapped or judged wins.
    """
    stored, ends = records.all_records(tx), []
    for text in (source, target):
        ends.append(
            [
                (name, node_uri(name, id_) if record["plainGraph"] else id_, element)
                for name, record in stored.items()
                for element, id_ in find(tx, record, text, indexed=indexed)
            ]
        )
        if not ends[-1]:
            raise DatabaseError(f'no ontology has a class or property "{text}".')
    pairs = [
        _Pair((name, other_name), (uri, other_uri), (element, other_element))
        for (name, uri, element), (other_name, other_uri, other_element) in product(*ends)
        if name != other_name
    ]
    if not pairs:
        name, *_ = ends[0][0]
        raise DatabaseError(f'"{source}" and "{target}" are both in "{name}" alone.')
    known = [
        pair
        for pair in pairs
        if _mappings(tx, pair) or pair.uris in verdicts.read(tx, pair.ontologies)
    ]
    distinct = {frozenset(zip(*pair, strict=True)): pair for pair in reversed(known or pairs)}
    if len(choices := {" and ".join(sorted(pair.uris)) for pair in distinct.values()}) > 1:
        listed = "; ".join(sorted(choices)[:5])
        raise DatabaseError(f'"{source}" and "{target}" name several pairs: {listed}. Give IRIs.')
    return list(distinct.values())


def _mappings(tx: Transaction, pair: _Pair) -> list[str]:
    return [row["id"] for row in tx.run("mappings/between", **pair._asdict())]
