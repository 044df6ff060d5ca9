"""The constraints and indexes that ontopart needs."""

import random
import time
from typing import NamedTuple

from ontopart.database.client.bolt import Bolt
from ontopart.database.client.transaction import escaped
from ontopart.database.layout.names import CLASS, Names
from ontopart.errors import DatabaseError

_ATTEMPTS = 5


class Rule(NamedTuple):
    label: str
    property: str
    unique: bool


STORE_IS_SINGLE = Rule("OntopartStore", "key", unique=True)
# n10s refuses to import without this one.
URIS_ARE_UNIQUE = Rule("Resource", "uri", unique=True)


def lookups(names: Names) -> list[Rule]:
    return [
        Rule("OntopartOntology", "name", unique=True),
        Rule("OntopartCluster", "ontology", unique=False),
        Rule("OntopartCluster", "id", unique=False),
        Rule(names[CLASS], "clusterId", unique=False),
    ]


def ensure(bolt: Bolt, *rules: Rule) -> None:
    # Even with IF NOT EXISTS, creating one waits for every transaction that touches its label.
    existing = _existing(bolt)
    for rule in rules:
        if rule not in existing:
            _create(bolt, rule)


def _create(bolt: Bolt, rule: Rule) -> None:
    target, key = f"IF NOT EXISTS FOR (n:{escaped(rule.label)})", f"n.{escaped(rule.property)}"
    constraint = f"CREATE CONSTRAINT {target} REQUIRE {key} IS UNIQUE"
    for attempt in range(1, _ATTEMPTS + 1):
        try:
            bolt.run_text(constraint if rule.unique else f"CREATE INDEX {target} ON ({key})")
            return
        except DatabaseError:
            # Two clients that create it at the same moment can deadlock, and one is turned away.
            if rule in _existing(bolt):
                return
            if attempt == _ATTEMPTS:
                raise
            time.sleep(attempt * random.uniform(0.1, 0.3))


def _existing(bolt: Bolt) -> set[Rule]:
    return {Rule(**record) for record in bolt.run("schema/existing")}
