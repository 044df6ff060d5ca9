"""The constraints and indexes that ontopart needs."""

import random
import time
from typing import Literal, NamedTuple

from ontopart.database.client.transaction import Transaction, escaped
from ontopart.database.layout.names import CLASS, Names
from ontopart.errors import DatabaseError

_ATTEMPTS = 5
_SEARCHED = ("labels", "synonyms", "alternativeIds")


class Rule(NamedTuple):
    label: str
    properties: list[str]
    kind: Literal["UNIQUE", "RANGE", "FULLTEXT"]


STORE_IS_SINGLE = Rule("OntopartStore", ["key"], "UNIQUE")
# n10s refuses to import without this one.
URIS_ARE_UNIQUE = Rule("Resource", ["uri"], "UNIQUE")


def lookups(names: Names) -> list[Rule]:
    return [
        Rule("OntopartOntology", ["name"], "UNIQUE"),
        Rule("OntopartCluster", ["ontology"], "RANGE"),
        Rule("OntopartCluster", ["id"], "RANGE"),
        Rule("OntopartTopic", ["ontology", "id"], "RANGE"),
        Rule(names[CLASS], ["clusterOntology"], "RANGE"),
        Rule(names[CLASS], ["clusterId"], "RANGE"),
        # On :Resource, so that it fills as hidden nodes are made, and not in the last transaction.
        Rule("Resource", [names["label"], names["name"], *_SEARCHED], "FULLTEXT"),
    ]


def ensure(database: Transaction, *rules: Rule) -> None:
    """`database` commits each query on its own."""
    # Even with IF NOT EXISTS, creating one waits for every transaction that touches its label.
    existing = _existing(database)
    for rule in rules:
        if rule not in existing:
            _create(database, rule)


def _statement(rule: Rule) -> str:
    target = f"IF NOT EXISTS FOR (n:{escaped(rule.label)})"
    key = ", ".join(f"n.{escaped(name)}" for name in rule.properties)
    return {
        "UNIQUE": f"CREATE CONSTRAINT {target} REQUIRE {key} IS UNIQUE",
        "RANGE": f"CREATE INDEX {target} ON ({key})",
        "FULLTEXT": f"CREATE FULLTEXT INDEX ontopart_words {target} ON EACH [{key}] "
        "OPTIONS {indexConfig: {`fulltext.analyzer`: 'simple'}}",
    }[rule.kind]


def _create(database: Transaction, rule: Rule) -> None:
    if rule == STORE_IS_SINGLE:
        database.run("store/merge")
    if rule.kind == "FULLTEXT":
        # One for n10s's earlier names would find nothing.
        database.run_text("DROP INDEX ontopart_words IF EXISTS")
    for attempt in range(1, _ATTEMPTS + 1):
        try:
            database.run_text(_statement(rule))
            return
        except DatabaseError:
            # Two clients that create it at the same moment can deadlock, and one is turned away.
            if rule in _existing(database):
                return
            if attempt == _ATTEMPTS:
                raise
            time.sleep(attempt * random.uniform(0.1, 0.3))


def _existing(database: Transaction) -> list[Rule]:
    return [Rule(**record) for record in database.run("schema/existing")]
