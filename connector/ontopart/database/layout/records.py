"""The record of each ontology, and of the store as a whole."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from flowcluster import OptionError
from ontopart.database.client.transaction import Transaction
from ontopart.errors import DatabaseError
from ontopart.versions import FORMAT_VERSION, PLAIN_FORMAT_VERSION

_LONGEST_NAME = 200

# Set on a record while its classes are getting their clusters in batches.
PENDING = "pending"
# Set on the record of an adopted ontology: its AdoptOptions, as JSON.
ADOPTION = "adoption"

Record = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class StoredOntology:
    """An ontology in the database."""

    name: str
    source: str
    checksum: str | None
    """The SHA-256 sum of the source once unpacked; None for an rdflib.Graph or an adoption."""
    classes: int
    links: int
    imported_at: datetime
    clusters: int | None
    """The number of clusters. It, `modularity` and `options` are None until it is partitioned."""
    modularity: float | None
    options: dict[str, Any] | None
    stale: bool
    """Whether an import has changed it since it was partitioned."""


def stored_ontology(record: Record) -> StoredOntology:
    """Return a record as users see it."""
    partitioned = "partitionedRevision" in record
    return StoredOntology(
        name=record["name"],
        source=record["source"],
        checksum=record.get("checksum"),
        classes=record["classes"],
        links=record["links"],
        imported_at=datetime.fromisoformat(record["importedAt"]),
        clusters=record.get("clusters"),
        modularity=record.get("modularity"),
        options=json.loads(record["options"]) if partitioned else None,
        stale=partitioned and record["partitionedRevision"] != record["revision"],
    )


def check_name(name: Any) -> str:
    """Return an ontology's name, or raise OptionError if it cannot be part of a property key."""
    if not isinstance(name, str) or not name.strip() or len(name) > _LONGEST_NAME:
        raise OptionError("name", f"must be text of 1 to {_LONGEST_NAME} characters, not {name!r}")
    if any(char == "\0" or "\ud800" <= char <= "\udfff" for char in name):
        raise OptionError("name", f"must be valid Unicode without NUL, not {name!r}")
    return name


def now() -> str:
    """Return the time, as records hold it."""
    return datetime.now(UTC).isoformat(timespec="milliseconds")


def lock_store(tx: Transaction) -> Record:
    """Wait for other writers, and keep them out until the transaction ends."""
    if len(found := tx.run("store/lock", formatVersion=PLAIN_FORMAT_VERSION)) > 1:
        tx.run("store/merge")
        return read_store(tx)
    return _require_readable(found[0]["store"])


def read_store(tx: Transaction) -> Record:
    """Return the store's record, which is empty in a database that ontopart has not used."""
    found = tx.run("store/read")
    return _require_readable(found[0]["store"]) if found else {}


def all_records(tx: Transaction) -> dict[str, Record]:
    """Return the record of each ontology, by name."""
    return {
        row["record"]["name"]: _require_readable(row["record"]) for row in tx.run("ontologies/list")
    }


def record_of(tx: Transaction, name: str) -> Record:
    """Return an ontology's record, or raise an error that lists those that are there."""
    records = all_records(tx)
    if name is None:
        raise DatabaseError("this needs an ontology's name. Give your own graph one with `adopt`.")
    if name not in records:
        held = f"It has: {', '.join(records)}." if records else "Import or adopt one first."
        raise DatabaseError(f'the database has no ontology "{name}". {held}')
    return records[name]


def require_settled(record: Record) -> Record:
    """Return a record, or raise if its classes are still getting their clusters."""
    if PENDING in record:
        name = record["name"]
        raise DatabaseError(
            f'the classes of "{name}" are still getting their clusters. If that was cut short, '
            f"`ontopart partition db:{name} --previous db:{name}` in a shell finishes it."
        )
    return record


def update_record(tx: Transaction, name: str, changes: Mapping[str, Any]) -> Record:
    """Change an ontology's record, or create it, and return it."""
    record: Record = tx.run("ontologies/update", ontology=name, changes=changes)[0]["record"]
    return record


def _require_readable(record: Record) -> Record:
    if record["formatVersion"] > FORMAT_VERSION:
        raise DatabaseError(
            f"the database is in ontopart's format {record['formatVersion']}, and this release "
            f"reads up to {FORMAT_VERSION}. Upgrade ontopart."
        )
    return record
