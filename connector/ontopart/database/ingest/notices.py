"""What an import tells the user about their own data in the database."""

from ontopart._util.progress import log
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.ingest.revision import Revision
from ontopart.database.layout.records import Record
from ontopart.errors import warn
from ontopart.model.lookup import named, replacements_of
from ontopart.model.ontology import Ontology
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import node_name, short_id

_MOST_LISTED = 5


def tell_effects(tx: Transaction, revision: Revision, before: Record) -> None:
    """Say what a revision will do to the user's own data. `before` is empty for a first import."""
    ontology = revision.ontology
    if not before:
        if 2 * revision.shared_with_user > len(ontology.ids):
            log.info(
                "Most of these classes are in the database already. `ontopart adopt` would use "
                "them as they are, and add no links."
            )
        return
    is_same_file = ontology.checksum and ontology.checksum == before.get("checksum")
    if is_same_file and before["language"] == ontology.language and revision.overwritten:
        warn(
            f"classes whose texts were edited in the database get those of the file again: "
            f"{revision.overwritten:,}. Keep your own under other property names."
        )
    _warn_of_retired(tx, revision)


def _warn_of_retired(tx: Transaction, revision: Revision) -> None:
    """Warn of the user's relationships to classes that are obsolete or gone, and so in no topic."""
    ontology = revision.ontology
    obsolete = revision.uris.filter(ontology.has(Flag.OBSOLETE) & ~revision.is_new).to_pylist()
    used = run_batched(tx, "nodes/used", [*revision.leaving, *obsolete])
    if not used:
        return
    used.sort(key=lambda row: (-row[1], row[0]))
    ids = (node_name(uri) if ontology.is_plain_graph else uri for uri, _ in used[:_MOST_LISTED])
    listed = "; ".join(_with_replacements(ontology, id_) for id_ in ids)
    warn(
        f"{sum(count for _, count in used):,} relationships of yours lead to {len(used):,} classes "
        f"that are obsolete or gone, and so in no topic: {listed}."
    )


def _with_replacements(ontology: Ontology, id_: str) -> str:
    if (entity := ontology.number_of(id_)) is None:
        # A class that was merged is an alternative id of the one that took it in.
        others = named(ontology, ontology.has(Flag.CLASS), id_)
    else:
        others, _ = replacements_of(ontology, entity)
    now = " or ".join(short_id(ontology.ids[other].as_py()) for other in others)
    return f"{short_id(id_)}, now {now}" if now else short_id(id_)
