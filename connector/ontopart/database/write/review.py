"""One verdict, given in the database."""

from itertools import product
from typing import NamedTuple, get_args

from flowcluster import OptionError
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import records, verdicts
from ontopart.database.read.questions import Node, find
from ontopart.database.write.mappings import write_broader
from ontopart.errors import DatabaseError
from ontopart.model.verdicts import Predicate, verdict_on
from ontopart.model.vocabulary import node_uri


class _Pair(NamedTuple):
    ontologies: tuple[str, str]
    uris: tuple[str, str]
    elements: tuple[str, str]


def review(
    tx: Transaction,
    source: str | Node,
    target: str | Node,
    accepted: bool | None,
    *,
    indexed: bool,
    predicate: Predicate = "exact",
) -> tuple[str, str]:
    """Store a verdict and apply it, and return the IRIs of its ends. `tx` must hold the lock."""
    if predicate not in get_args(Predicate):
        raise OptionError("predicate", f"must be exact, broad or narrow, not {predicate!r}")
    pairs = _find_pairs(tx, source, target, indexed)
    verdict = None if accepted is None else verdict_on(predicate, is_accepted=accepted)
    for pair in pairs:
        earlier = verdicts.read(tx, pair.ontologies).get(pair.uris)
        # To deny one predicate is not to take back another that was accepted.
        if accepted is False and earlier in get_args(Predicate) and earlier != predicate:
            continue
        verdicts.write(tx, pair.ontologies, {pair.uris: verdict})
        outdated = get_args(Predicate) if accepted else [earlier if accepted is None else predicate]
        stale = [id_ for id_, stored in _mappings(tx, pair).items() if stored in outdated]
        tx.run("mappings/review", **pair._asdict(), stale=stale, accepted=verdict == "exact")
        if verdict in ("broad", "narrow"):
            row = (*pair.elements, 1.0, ["curated"], "accepted")
            write_broader(tx, pair.ontologies, [row], is_backward=verdict == "narrow")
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


def _mappings(tx: Transaction, pair: _Pair) -> dict[str, Predicate]:
    return {row["id"]: row["predicate"] for row in tx.run("mappings/between", **pair._asdict())}
