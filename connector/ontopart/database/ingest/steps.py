"""The steps of an import, inside the transaction that makes it show."""

import uuid
from typing import TYPE_CHECKING

import pyarrow.compute as pc

from ontopart._util.columns import Strings, positions
from ontopart.database.client.capacity import Capacity, require_indexable
from ontopart.database.client.transaction import Transaction
from ontopart.database.ingest import n10s, notices
from ontopart.database.ingest.creation import Additions, Creation
from ontopart.database.ingest.revision import Revision
from ontopart.database.layout import records, schema
from ontopart.database.layout.assignments import KEYS
from ontopart.database.layout.descriptions import BadWeightError, Describer, Properties
from ontopart.database.layout.names import N10sNames
from ontopart.database.layout.nodes import Nodes
from ontopart.database.layout.records import Record
from ontopart.database.read import snapshots
from ontopart.database.read.export import Export, export, nodes_by_uri
from ontopart.database.write import styling, write_back
from ontopart.database.write.class_values import as_assignment, class_values
from ontopart.database.write.linking import link_classes
from ontopart.errors import DatabaseError
from ontopart.model.ontology import Detail, Ontology
from ontopart.model.rows import Kind
from ontopart.model.snapshot import Snapshot
from ontopart.model.tables import Flag
from ontopart.options import WriteOptions
from ontopart.partitions.partition import Partition
from ontopart.versions import PLAIN_FORMAT_VERSION

if TYPE_CHECKING:
    from ontopart.database.client.bolt import Bolt

_MOST_NAMESPACES = 100


class Import:
    """One import: it compares, revises what is there, writes any partition, and adds the rest."""

    def __init__(
        self, bolt: "Bolt", tx: Transaction, store: Record, name: str, ontology: Ontology
    ) -> None:
        """Prepare the schema, and find how the ontology differs from what is stored."""
        self._bolt, self._tx, self._ontology = bolt, tx, ontology
        # All schema changes come first: they would wait for ever on a label that `tx` had touched.
        schema.ensure(bolt, schema.URIS_ARE_UNIQUE)
        self._known, configured = records.all_records(bolt), n10s.configured_names(bolt)
        if records.ADOPTION in self._known.get(name, {}):
            raise DatabaseError(
                f'"{name}" is a graph that was adopted. Choose another name, or drop it.'
            )
        self._names = N10sNames.from_store(store)
        if all(records.ADOPTION in record for record in self._known.values()):
            forgotten, self._names = (
                dict.fromkeys(self._names.to_store()),
                configured or N10sNames(),
            )
            tx.run("store/update", changes=forgotten | self._names.to_store())
        schema.ensure(bolt, *schema.lookups(self._names))
        self._through_n10s = configured == self._names
        if self._through_n10s:
            tx.run("n10s/register_prefix", name=self._names[Kind.SUBCLASS])
        self._revision = Revision(tx, name, Describer(self._names), ontology)
        self._capacity = Capacity(bolt)
        require_indexable(self._revision.uris)
        self._stored = self._comparable(self._known.get(name))
        self._revision.compare_all(self._stored)
        self._creation = Creation(bolt, tx, self._revision)
        self._additions: Additions | None = None
        self._partition_keys: tuple[str, ...] = KEYS

    def _comparable(self, record: Record | None) -> Export | None:
        """Read all that is stored, if comparing it in columns will find every difference."""
        if not (record and self._tx.has_plugin):
            return None
        is_same_kind = record["plainGraph"] == self._ontology.is_plain_graph
        if not (is_same_kind and record["language"] == self._ontology.language):
            return None
        try:
            return export(self._tx, record, self._names, Detail.WHOLE)
        except BadWeightError:
            return None  # An edit has broken it, and this import will mend that.

    def replaced(self) -> Snapshot | None:
        """Return the partition that is there. Call it before anything is changed."""
        record = self._known.get(self._revision.name, {})
        if "partitionedRevision" not in record:
            return None
        stored = self._stored or export(self._tx, record, self._names, Detail.OUTLINE, links=False)
        return snapshots.bare(record, stored)

    def _revised(self, record: Record) -> Export:
        """Return the nodes that are there after `revise`."""
        tx, names, ontology = self._tx, self._names, self._ontology
        if not self._stored:
            return export(tx, record, names, Detail.OUTLINE, links=False)
        again, old = nodes_by_uri(tx, record, names, self._revision.compared), self._stored.nodes
        # Each irregular node is among those that were read again.
        return Export.of(
            ontology.only(~self._revision.is_new),
            Nodes.concatenate((again, old._replace(irregular={}))),
        )

    def revise(self, partition: Partition | None, *, styled: bool) -> Record:
        """Change what was there before, if the server has room for that and for the `partition`.

        `styled` says whether partitions get labels for Browser, until one says otherwise.
        """
        ontology, name, new = self._ontology, self._revision.name, self._creation.new.size
        changed = self._revision.size + self._creation.visible_links.size
        is_recorded = name in self._known
        overview = 0
        if partition and not is_recorded:
            # A node and a link to its topic for each cluster, and each link between two.
            overview = partition.cluster_graph.adjacency.nnz // 2 + partition.cluster_graph.ids.size
        # The new nodes of an ontology that readers know are also enrolled in it.
        enrolled = new if is_recorded else 0
        self._capacity.reserve("import", labelled=new, changed=changed + overview + enrolled)
        notices.tell_effects(self._tx, self._revision, self._known.get(name, {}))
        self._revision.apply()
        changes = {
            "formatVersion": self._known.get(name, {}).get("formatVersion", PLAIN_FORMAT_VERSION),
            "source": ontology.source.encode(errors="replace").decode(),
            "checksum": ontology.checksum,
            "importedAt": records.now(),
            "language": ontology.language,
            "plainGraph": ontology.is_plain_graph,
            "classes": int(ontology.has(Flag.CLASS).sum()),
            "links": ontology.links.size,
            "namespaces": _namespaces(self._revision.uris),
            "styled": self._known.get(name, {}).get("styled", styled),
        }
        if changed or new or not is_recorded:
            changes["revision"] = uuid.uuid4().hex
        return records.update_record(self._tx, name, changes)

    def write(self, record: Record, options: WriteOptions, partition: Partition) -> Partition:
        """Write to the nodes that are there. The others get their clusters as they are made."""
        tx, names = self._tx, self._names
        store, stored = records.read_store(tx), self._revised(record)
        destination = write_back.Destination(tx, store, record, self._capacity)
        partition, colours = write_back.write(destination, options, partition, stored)
        keys = KEYS if options.is_default_property else options.keys
        self._partition_keys = keys
        classes = positions(self._ontology.ids, partition.class_graph.ids)
        values, clusters = class_values(partition), partition.clustering.labels

        def additions(entity: int, properties: Properties) -> tuple[tuple[str, ...], Properties]:
            if (number := classes[entity]) < 0:
                return (), {}
            assignment = as_assignment(values[number].tolist())
            labels = styling.labels_for(
                colours[clusters[number]] if colours else None,
                is_attractor=bool(assignment.is_attractor),
                has_label=names["label"] in properties,
            )
            return labels, dict(zip(keys, assignment, strict=False))

        self._additions = additions
        return partition

    def create(self) -> None:
        """Create the nodes and links that are missing."""
        is_recorded = self._revision.name in self._known
        keys = ["ontologies", *self._revision.describer.keys, *self._partition_keys]
        self._creation.announce(sorted(keys))
        self._creation.run(
            self._additions, is_recorded=is_recorded, through_n10s=self._through_n10s
        )
        if self._additions and self._creation.new.size:
            link_classes(self._tx, self._revision.name)


def _namespaces(uris: Strings) -> list[str] | None:
    """Return the namespaces under which a local name is looked up, or None if too many."""
    found = pc.replace_substring_regex(
        uris, r"(#)[^#]*$|(/)[^#/]*$|(:)[^#/:]*$", r"\1\2\3"
    ).unique()
    # A plain graph's uri spells its name in another way if that has any sign in it.
    has_escapes = pc.any(pc.match_substring_regex(uris, "^urn:ontopart:.*%")).as_py()
    return None if has_escapes or len(found) > _MOST_NAMESPACES else sorted(found.to_pylist())
