"""Importing, replacing and dropping an ontology: each makes the stored graph say what is given."""

import uuid
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

from ontopart.database.client.bolt import Bolt
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.ingest import n10s, staging
from ontopart.database.layout import overview, records, schema
from ontopart.database.layout.descriptions import Describer, Description, with_uris
from ontopart.database.layout.names import Names
from ontopart.database.layout.records import Record
from ontopart.database.layout.sharing import Node, restate
from ontopart.database.write import styling
from ontopart.errors import DatabaseError
from ontopart.model.ontology import Link, Ontology
from ontopart.versions import FORMAT_VERSION


@contextmanager
def writing(bolt: Bolt) -> Iterator[tuple[Transaction, Record]]:
    """A transaction that holds the store's lock, with nothing left of unfinished imports."""
    with bolt.transaction(writes=True) as tx:
        store = records.lock_store(tx)
        staging.sweep(bolt)
        yield tx, store


@contextmanager
def importing(
    bolt: Bolt, name: str, ontology: Ontology, *, styled: bool
) -> Iterator[tuple[Transaction, Record]]:
    """An import, with its record, that shows if the block ends well.

    `styled` says whether partitions get labels for Browser, until one says otherwise.
    """
    schema.ensure(bolt, schema.STORE_IS_SINGLE)
    try:
        with writing(bolt) as (tx, store):
            record = _import(bolt, tx, store, name, ontology)
            yield tx, records.update_record(tx, name, {"styled": record.get("styled", styled)})
    except Exception:
        # Sweep now if the server is still there. Otherwise the next writer does.
        with suppress(DatabaseError), writing(bolt):
            pass
        raise


def drop_ontology(tx: Transaction, store: Record, name: str) -> None:
    records.record_of(tx, name)
    _Revision(tx, name, Describer(Names.from_store(store)), {}, set()).apply({})
    overview.replace(tx, name, overview.read(tx, name), {}, {})
    tx.run("ontologies/delete", ontology=name)


def _import(bolt: Bolt, tx: Transaction, store: Record, name: str, ontology: Ontology) -> Record:
    # All schema changes come first: they would wait for ever on a label that `tx` had touched.
    schema.ensure(bolt, schema.URIS_ARE_UNIQUE)
    known = records.all_records(bolt)
    configured = n10s.configured_names(bolt)
    names = Names.from_store(store)
    if not known:
        forgotten, names = dict.fromkeys(names.to_store()), configured or Names()
        tx.run("store/update", changes=forgotten | names.to_store())
    schema.ensure(bolt, *schema.lookups(names))

    describer = Describer(names)
    uris, links = with_uris(ontology, name) if ontology.is_plain_graph else ({}, ontology.links)
    nodes = {
        uris.get(iri, iri): describer.describe(entity, ontology.name_of(iri), ontology.language)
        for iri, entity in ontology.entities.items()
    }
    revision = _Revision(tx, name, describer, nodes, links)
    new_nodes, new_links = revision.wholly_new()
    ids = staging.stage(
        bolt, tx, name, new_nodes, new_links, names, through_n10s=configured == names
    )
    changed = revision.apply(ids) or bool(new_nodes)

    changes = {
        "formatVersion": FORMAT_VERSION,
        "source": ontology.source.encode(errors="replace").decode(),
        "checksum": ontology.checksum,
        "importedAt": records.now(),
        "language": ontology.language,
        "plainGraph": ontology.is_plain_graph,
        "classes": sum(entity.is_class for entity in ontology.entities.values()),
        "links": len(links),
    }
    if changed or name not in known:
        changes["revision"] = uuid.uuid4().hex
    return records.update_record(tx, name, changes)


class _Revision:
    """The difference between what an ontology is to say and what is stored."""

    def __init__(
        self,
        tx: Transaction,
        name: str,
        describer: Describer,
        nodes: Mapping[str, Description],
        links: set[Link],
    ) -> None:
        self._tx, self._name, self._describer = tx, name, describer
        self._nodes, self._links = nodes, links
        self._stored: dict[str, Node] = {}
        self._remember(tx.run("nodes/whole", ontology=name)[0]["rows"])
        unseen = [uri for uri in nodes if uri not in self._stored]
        self._remember(run_batched(tx, "nodes/by_uri", unseen))

    def _remember(self, rows: list[list[object]]) -> None:
        self._stored |= {node.properties["uri"]: node for node in map(Node._make, rows)}

    def wholly_new(self) -> tuple[dict[str, Description], list[Link]]:
        """The nodes that the database lacks, and the links that touch no other."""
        stored = self._stored
        return (
            {uri: description for uri, description in self._nodes.items() if uri not in stored},
            [link for link in self._links if link[0] not in stored and link[2] not in stored],
        )

    def apply(self, new_ids: Mapping[str, str]) -> bool:
        """Write all but what is wholly new. Says whether anything differed."""
        links_changed = self._apply_to_links(new_ids)
        return self._apply_to_nodes() or links_changed

    def _apply_to_links(self, new_ids: Mapping[str, str]) -> bool:
        tx, name, stored, kinds = self._tx, self._name, self._stored, self._describer.kind_of_type
        missing = {link for link in self._links if link[0] in stored or link[2] in stored}
        ids = {uri: node.id for uri, node in stored.items()}
        found = run_batched(tx, "links/from_nodes", list(ids.values()), types=list(kinds))
        to_claim, to_release = [], []
        # The ontology's own come first, in case the user has a twin of one.
        found.sort(key=lambda row: name not in (row[1] or ()))
        for link_id, ontologies, source, link_type, *rest in found:
            link, is_claimed = Link(source, kinds[link_type], *rest), name in (ontologies or ())
            if link in missing:
                missing.remove(link)
                if not is_claimed:
                    to_claim.append(link_id)
            elif is_claimed:
                to_release.append(link_id)
        run_batched(tx, "links/claim", to_claim, ontology=name)
        run_batched(tx, "links/release", to_release, ontology=name)
        staging.create_links(tx, name, missing, {**ids, **new_ids}, self._describer.names)
        return bool(to_claim or to_release or missing)

    def _apply_to_nodes(self) -> bool:
        tx, name = self._tx, self._name
        leaving = [node.id for uri, node in self._stored.items() if uri not in self._nodes]
        run_batched(tx, "mappings/forget", leaving, ontology=name)
        orphans = {
            node.id
            for uri, node in self._stored.items()
            if uri not in self._nodes and "statements" not in node.properties
        }
        deleted = orphans.difference(run_batched(tx, "nodes/delete", list(orphans)))
        updates, relabelled = [], defaultdict(list)
        for uri, node in self._stored.items():
            if node.id not in deleted:
                properties, *labels = restate(node, name, self._nodes.get(uri), self._describer)
                if properties:
                    updates.append((node.id, properties))
                if any(labels):
                    relabelled[tuple(labels)].append(node.id)
        run_batched(tx, "nodes/update", updates)
        for (added, removed), ids in relabelled.items():
            run_batched(tx, "nodes/relabel", ids, added=added, removed=removed)
        styling.restyle_nodes(tx, [node_id for node_id, _ in updates], self._describer.names)
        return bool(deleted or updates or relabelled)
