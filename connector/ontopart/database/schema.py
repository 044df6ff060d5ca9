"""The constraints and indexes that ontopart needs."""

from typing import NamedTuple

from ontopart.database.bolt import Bolt
from ontopart.database.names import CLASS, Names
from ontopart.database.transaction import escaped
from ontopart.errors import DatabaseError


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
        if rule in existing:
            continue
        target, key = f"IF NOT EXISTS FOR (n:{escaped(rule.label)})", f"n.{escaped(rule.property)}"
        try:
            if rule.unique:
                bolt.run_text(f"CREATE CONSTRAINT {target} REQUIRE {key} IS UNIQUE")
            else:
                bolt.run_text(f"CREATE INDEX {target} ON ({key})")
        except DatabaseError:
            # Another client may have been creating it at the same moment.
            if rule not in _existing(bolt):
                raise


def _existing(bolt: Bolt) -> set[Rule]:
    return {Rule(**record) for record in bolt.run("schema/existing")}
