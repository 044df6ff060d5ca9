"""The constraints and indexes that ontopart needs."""

import random
import time
from typing import NamedTuple

from ontopart.database.client.transaction import Transaction, escape_name
from ontopart.database.layout.names import CLASS, N10sNames
from ontopart.errors import DatabaseError

_ATTEMPTS = 5


class Rule(NamedTuple):
    """An index, or a constraint if it is `unique`."""

    label: str
    properties: list[str]
    unique: bool


STORE_IS_SINGLE = Rule("OntopartStore", ["key"], unique=True)
# n10s refuses to import without this one.
URIS_ARE_UNIQUE = Rule("Resource", ["uri"], unique=True)


OF_THE_OVERVIEW = (
    Rule("OntopartOntology", ["name"], unique=True),
    Rule("OntopartCluster", ["ontology"], unique=False),
    Rule("OntopartCluster", ["id"], unique=False),
    Rule("OntopartTopic", ["ontology", "id"], unique=False),
)


def lookups(names: N10sNames) -> list[Rule]:
    """Return the indexes that the questions about an imported ontology need."""
    return [
        *OF_THE_OVERVIEW,
        Rule(names[CLASS], ["clusterOntology"], unique=False),
        Rule(names[CLASS], ["clusterId"], unique=False),
    ]


def ensure(database: Transaction, *rules: Rule) -> None:
    """Create the rules that are missing, in a `database` that commits each query on its own."""
    # Even with IF NOT EXISTS, creating one waits for every transaction that touches its label.
    existing = _existing(database)
    for rule in rules:
        if rule not in existing:
            _create(database, rule)


def _create(database: Transaction, rule: Rule) -> None:
    target = f"IF NOT EXISTS FOR (n:{escape_name(rule.label)})"
    key = ", ".join(f"n.{escape_name(name)}" for name in rule.properties)
    if rule == STORE_IS_SINGLE:
        database.run("store/merge")
    constraint = f"CREATE CONSTRAINT {target} REQUIRE {key} IS UNIQUE"
    for attempt in range(1, _ATTEMPTS + 1):
        try:
            database.run_text(constraint if rule.unique else f"CREATE INDEX {target} ON ({key})")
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
