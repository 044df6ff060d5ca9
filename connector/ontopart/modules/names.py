"""The file names and IRIs of an export, which stay the same from one release to the next."""

import re
import unicodedata
from pathlib import Path
from urllib.parse import quote

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import mask, positions
from ontopart.errors import SourceError
from ontopart.formats.source.documents import CATALOG, bare_name
from ontopart.formats.tables.saved_partitions import INDEX, read_index
from ontopart.model.ontology import Ontology
from ontopart.model.snapshot import Snapshot
from ontopart.model.vocabulary import OWN_HOST
from ontopart.options import STORED
from ontopart.partitions.cluster_graph import GATHERED, SIBLINGS
from ontopart.partitions.partition import Partition
from ontopart.partitions.releases.snapshots import module_labels_from

_LONGEST_WORDS = 50


def file_stem(number: int, width: int, label: str) -> str:
    """Return a module's file name, which its number makes unique and unlike any reserved one."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", label.lower()))
    return f"{max(number, 0):0{width}}-{'-'.join(words)[:_LONGEST_WORDS]}".rstrip("-")


def base_iri(name: str) -> str:
    """Return the IRI that the modules of an ontology with that name lie under."""
    return OWN_HOST + quote(name, safe="")


class ModuleNames:
    """The label and file name of each module, and the start of their IRIs."""

    def __init__(
        self, folder: Path, ontology: Ontology, partition: Partition, previous: Snapshot | None
    ) -> None:
        """Name the modules, as any `previous` partition or better its export did."""
        self._partition, clusters = partition, partition.cluster_graph
        self.base = base_iri(lasting_name(ontology))
        """What each module's IRI begins with."""
        self.stems = _stems(clusters.ids.tolist(), clusters.labels)
        """Each module's file name without its suffix, by cluster id as `labels` is."""
        self.labels = dict(zip(clusters.ids.tolist(), clusters.labels, strict=True))
        self._unchanged = set[int]()
        if previous:
            self._keep(previous)
            for earlier in (folder, Path(previous.source)):
                if (earlier / INDEX).is_file():
                    self._keep_those_of(earlier, previous)

    def _keep(self, previous: Snapshot) -> None:
        """Keep the file names of the modules that last, and the labels of the unchanged ones."""
        graph, clusters = self._partition.class_graph, self._partition.cluster_graph
        rows, now = previous.rows_of(graph.ids), clusters.ids[self._partition.clustering.labels]
        has_stayed = (rows >= 0) & (previous.clusters[rows] == now)
        lasting = set(now[has_stayed].tolist())
        labels = dict(zip(previous.cluster_ids.tolist(), previous.names, strict=True))
        # A table has no module's name, and may have no labels at all.
        unnamed = lasting - previous.cluster_labels.keys()
        guesses = module_labels_from(previous, graph) if unnamed and previous.has_modules else {}
        for id_, label, kind in zip(
            clusters.ids.tolist(), clusters.labels, clusters.kinds, strict=True
        ):
            if id_ in unnamed and (guesses or previous.labels.null_count):
                labels[id_] = label if kind in (SIBLINGS, GATHERED) else guesses.get(id_, label)
        stems = _stems(list(labels), list(labels.values()))
        self.stems |= {id_: stems[id_] for id_ in lasting}
        # A module's name also depends on what lies outside it, which must not change its file.
        earlier = previous.labels.take(np.maximum(rows, 0))
        has_stayed &= mask(pc.equal(earlier, graph.labels).fill_null(fill_value=True))
        has_left = np.bincount(rows[has_stayed], minlength=len(previous.ids)) == 0
        changed = {*now[~has_stayed].tolist(), *previous.clusters[has_left].tolist()}
        self._unchanged = lasting - changed
        self.labels |= {id_: labels[id_] for id_ in self._unchanged}

    def _keep_those_of(self, folder: Path, previous: Snapshot) -> None:
        """Keep each file name of an export whose attractor is still in that module."""
        try:
            index = read_index(folder)
            catalog = (folder / CATALOG).read_text("utf-8", errors="replace")
        except (SourceError, OSError):
            return
        partition, attractors = self._partition, index["attractor"]
        now = np.append(partition.cluster_graph.ids[partition.clustering.labels], -1)
        before = np.append(previous.clusters, -1)[positions(attractors, previous.ids)]
        homes = zip(now[positions(attractors, partition.class_graph.ids)], before, strict=True)
        kept = {}
        files, labels = index["terms"].to_pylist(), index["label"].to_pylist()
        for file, label, clusters in zip(files, labels, homes, strict=True):
            found = re.fullmatch(r"terms/(?P<stem>(?P<id>\d+)[\w-]*)\.txt", file)
            if found and (id_ := int(found["id"])) in clusters and id_ in self.stems:
                kept[id_] = found["stem"]
                if id_ in self._unchanged and label:
                    self.labels[id_] = label
        self.stems |= kept
        if kept and (found := re.search(rf'name="({re.escape(OWN_HOST)}[\w.%~-]+)/', catalog)):
            self.base = found[1]


def _stems(ids: list[int], labels: list[str]) -> dict[int, str]:
    width = len(str(max(ids)))
    return {id_: file_stem(id_, width, label) for id_, label in zip(ids, labels, strict=True)}


def lasting_name(ontology: Ontology) -> str:
    """Return the ontology's name by its IRIs, since its file's may have a date in it."""
    if ontology.source.startswith(STORED) or ontology.is_plain_graph:
        return ontology.name
    if iri := ontology.iri:
        return bare_name(iri.rstrip("#")).stem or ontology.name
    namespaces = pc.value_counts(pc.replace_substring_regex(ontology.ids, r"[#/_:][^#/_:]*$", ""))
    commonest = namespaces.field("values")[np.argmax(namespaces.field("counts"))].as_py()
    return bare_name(commonest).name.lower() or ontology.name
