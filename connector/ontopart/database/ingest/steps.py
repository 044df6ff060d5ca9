"""The steps of an import, inside the transaction that makes it show."""

import uuid
from typing import TYPE_CHECKING

import pyarrow.compute as pc

from ontopart._util.columns import Strings, positions
from ontopart.database.client.capacity import Capacity, require_indexable
from ontopart.database.client.transaction import Transaction
from ontopart.database.ingest import n10s
from ontopart.database.ingest.creation import Additions, Creation
from ontopart.database.ingest.revision import Revision
from ontopart.database.layout import records, schema
from ontopart.database.layout.assignments import KEYS
from ontopart.database.layout.descriptions import BadWeightError, Describer, Properties
from ontopart.database.layout.names import Names
from ontopart.database.layout.nodes import Nodes
from ontopart.database.layout.records import Record
from ontopart.database.read import snapshots
from ontopart.database.read.export import Export, export, nodes_by_uri
from ontopart.database.write import styling, write_back
from ontopart.database.write.class_values import class_values, typed
from ontopart.model.ontology import Ontology
from ontopart.model.snapshot import Snapshot
from ontopart.model.tables import Flag
from ontopart.options import WriteOptions
from ontopart.partitions.partition import Partition
from ontopart.versions import FORMAT_VERSION

if TYPE_CHECKING:
    from ontopart.database.client.bolt import Bolt

_MOST_NAMESPACES = 100


class Import:
    def __init__(
        self, bolt: "Bolt", tx: Transaction, store: Record, name: str, ontology: Ontology
    ) -> None:
        self._bolt, self._tx, self._ontology = bolt, tx, ontology
        # All schema changes come first: they would wait for ever on a label that `tx` had touched.
        schema.ensure(bolt, schema.URIS_ARE_UNIQUE)
        self._known, configured = records.all_records(bolt), n10s.configured_names(bolt)
        self._names = Names.from_store(store)
        if not self._known:
            forgotten, self._names = dict.fromkeys(self._names.to_store()), configured or Names()
            tx.run("store/update", changes=forgotten | self._names.to_store())
        schema.ensure(bolt, *schema.lookups(self._names))
        self._through_n10s = configured == self._names
        self._revision = Revision(tx, name, Describer(self._names), ontology)
        self._capacity = Capacity(bolt)
        require_indexable(self._revision.uris)
        self._stored = self._comparable(self._known.get(name))
        self._revision.compare_all(self._stored)
        self._creation = Creation(bolt, tx, self._revision)
        self._additions: Additions | None = None

    def _comparable(self, record: Record | None) -> Export | None:
        """All that is stored, if comparing it in columns will find every difference."""
        ontology = self._ontology
        if not (record and self._tx.has_plugin):
            return None
        if (record["language"], record["plainGraph"]) != (
            ontology.language,
            ontology.is_plain_graph,
        ):
            return None
        try:
            return export(self._tx, record, self._names, "whole")
        except BadWeightError:
            return None  # An edit has broken it, and this import will mend that.

    def replaced(self) -> Snapshot | None:
        """The partition that is there, before anything is changed."""
        record = self._known.get(self._revision.name, {})
        if "partitionedRevision" not in record:
            return None
        stored = self._stored or export(self._tx, record, self._names, "outline", links=False)
        return snapshots.bare(record, stored)

    def _revised(self, record: Record) -> Export:
        """The nodes that are there after `revise`."""
        tx, names, ontology = self._tx, self._names, self._ontology
        if not self._stored:
            return export(tx, record, names, "outline", links=False)
        again, old = nodes_by_uri(tx, record, names, self._revision.compared), self._stored.nodes
        # Each irregular node is among those that were read again.
        return Export.of(
            ontology.only(~self._revision.is_new), Nodes.joined((again, old._replace(irregular={})))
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
        self._capacity.reserve(
            "import", labelled=new, changed=changed + overview + new * is_recorded
        )
        self._revision.apply()
        changes = {
            "formatVersion": FORMAT_VERSION,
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
        job = (tx, store, record, options, partition, stored)
        partition, colours = write_back.write(*job, capacity=self._capacity)
        keys = KEYS if options.is_default_property else options.keys
        classes = positions(self._ontology.ids, partition.class_graph.ids)
        values, clusters = class_values(partition), partition.clustering.labels

        def additions(entity: int, properties: Properties) -> tuple[tuple[str, ...], Properties]:
            if (number := classes[entity]) < 0:
                return (), {}
            own = typed(values[number].tolist())
            colour = colours[clusters[number]] if colours else None
            labels = styling.labels_for(colour, own[1] is True, names["label"] in properties)
            return labels, dict(zip(keys, own, strict=False))

        self._additions = additions
        return partition

    def create(self) -> None:
        is_recorded = self._revision.name in self._known
        self._creation.run(
            self._additions, is_recorded=is_recorded, through_n10s=self._through_n10s
        )


def _namespaces(uris: Strings) -> list[str] | None:
    """With these, the index of uris finds a local name. None if they are too many to try."""
    found = pc.replace_substring_regex(
        uris, r"(#)[^#]*$|(/)[^#/]*$|(:)[^#/:]*$", r"\1\2\3"
    ).unique()
    # A plain graph's uri spells its name in another way if that has any sign in it.
    has_escapes = pc.any(pc.match_substring_regex(uris, "^urn:ontopart:.*%")).as_py()
    return None if has_escapes or len(found) > _MOST_NAMESPACES else sorted(found.to_pylist())
