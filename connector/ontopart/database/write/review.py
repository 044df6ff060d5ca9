"""One verdict, given in the database."""

from itertools import product
from typing import NamedTuple

from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import records, verdicts
from ontopart.database.read.questions import uris_named
from ontopart.errors import DatabaseError


class _Pair(NamedTuple):
    ontologies: tuple[str, str]
    uris: tuple[str, str]


def review(
    tx: Transaction, source: str, target: str, accepted: bool | None, *, indexed: bool
) -> tuple[str, str]:
    """`tx` must hold the store's lock. Returns the IRIs of the two that are so named."""
    pairs = _meant(tx, source, target, indexed)
    for pair in pairs:
        was_accepted = verdicts.read(tx, pair.ontologies).get(pair.uris)
        verdicts.write(tx, pair.ontologies, {pair.uris: accepted})
        if accepted is not None or was_accepted:
            stale = _mappings(tx, pair)
            tx.run("mappings/review", **pair._asdict(), stale=stale, accepted=bool(accepted))
    return pairs[0].uris


def _meant(tx: Transaction, source: str, target: str, indexed: bool) -> list[_Pair]:
    """One pair of IRIs, in each two ontologies that hold it. One that is mapped or judged wins."""
    stored, ends = records.all_records(tx), []
    for text in (source, target):
        named = {name: uris_named(tx, own, text, indexed=indexed) for name, own in stored.items()}
        ends.append([(name, uri) for name, uris in named.items() for uri in uris])
        if not ends[-1]:
            raise DatabaseError(f'no ontology has a class or property "{text}".')
    pairs = [_Pair((n, m), (a, b)) for (n, a), (m, b) in product(*ends) if n != m]
    if not pairs:
        raise DatabaseError(f'"{source}" and "{target}" are both in "{ends[0][0][0]}" alone.')
    known = [p for p in pairs if _mappings(tx, p) or p.uris in verdicts.read(tx, p.ontologies)]
    distinct = {frozenset(zip(*pair, strict=True)): pair for pair in reversed(known or pairs)}
    if len(choices := {" and ".join(sorted(pair.uris)) for pair in distinct.values()}) > 1:
        listed = "; ".join(sorted(choices)[:5])
        raise DatabaseError(f'"{source}" and "{target}" name several pairs: {listed}. Give IRIs.')
    return list(distinct.values())


def _mappings(tx: Transaction, pair: _Pair) -> list[str]:
    return [row["id"] for row in tx.run("mappings/between", **pair._asdict())]
