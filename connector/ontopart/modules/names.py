"""The file names and IRIs of an export, which stay the same from one release to the next."""

import re
import unicodedata
from pathlib import Path
from urllib.parse import quote

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import positions
from ontopart.errors import SourceError
from ontopart.formats.source.documents import CATALOG, bare_name
from ontopart.formats.tables.saved_partitions import INDEX, read_index
from ontopart.model.ontology import Ontology
from ontopart.model.snapshot import Snapshot
from ontopart.options import STORED
from ontopart.partitions.partition import Partition

# OBO tools take only a URL for an IRI. This host is reserved, and so never answers.
_HOST = "http://ontopart.invalid/"
_LONGEST_WORDS = 50


def file_stem(number: int, width: int, label: str) -> str:
    """The number makes it unique, and unlike any name that a system reserves."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", label.lower()))
    return f"{max(number, 0):0{width}}-{'-'.join(words)[:_LONGEST_WORDS]}".rstrip("-")


def base_iri(name: str) -> str:
    return _HOST + quote(name, safe="")


class Names:
    def __init__(
        self, folder: Path, ontology: Ontology, partition: Partition, previous: Snapshot | None
    ) -> None:
        """With a `previous` partition, its names are kept, or better those of its export."""
        self._partition, clusters = partition, partition.cluster_graph
        self.base = base_iri(_own_name(ontology))
        """What each module's IRI begins with."""
        self.stems = _stems(clusters.ids.tolist(), clusters.labels)
        """By cluster id."""
        if previous:
            self._keep(previous)
            for earlier in (folder, Path(previous.source)):
                if (earlier / INDEX).is_file():
                    self._keep_those_of(earlier, previous)

    def _keep(self, previous: Snapshot) -> None:
        rows = previous.rows_of(self._partition.class_graph.ids)
        now = self._partition.cluster_graph.ids[self._partition.clustering.labels]
        lasting = set(now[(rows >= 0) & (previous.clusters[rows] == now)].tolist())
        labels = dict(zip(previous.cluster_ids.tolist(), previous.names, strict=True))
        clusters, had_labels = self._partition.cluster_graph, not previous.labels.null_count
        for id_, label in zip(clusters.ids.tolist(), clusters.labels, strict=True):
            # A table has only the attractor's label, which may be just a part of a module's.
            is_guess = id_ in lasting and id_ not in previous.cluster_labels
            if is_guess and (not had_labels or _is_made_of(label, labels[id_])):
                labels[id_] = label
        stems = _stems(list(labels), list(labels.values()))
        self.stems |= {id_: stems[id_] for id_ in lasting}

    def _keep_those_of(self, folder: Path, previous: Snapshot) -> None:
        """A file's name is kept if the attractor in its index is still of that cluster."""
        try:
            index = read_index(folder)
            catalog = (folder / CATALOG).read_text("utf-8", errors="replace")
        except (SourceError, OSError):
            return
        partition, attractors = self._partition, index["attractor"]
        now = np.append(partition.cluster_graph.ids[partition.clustering.labels], -1)
        before = np.append(previous.clusters, -1)[positions(attractors, previous.ids)]
        own = zip(now[positions(attractors, partition.class_graph.ids)], before, strict=True)
        kept = {}
        for file, clusters in zip(index["terms"].to_pylist(), own, strict=True):
            found = re.fullmatch(r"terms/((\d+)[\w-]*)\.txt", file)
            if found and int(found[2]) in clusters and int(found[2]) in self.stems:
                kept[int(found[2])] = found[1]
        self.stems |= kept
        if kept and (found := re.search(rf'name="({re.escape(_HOST)}[\w.%~-]+)/', catalog)):
            self.base = found[1]


def _is_made_of(label: str, attractors: str) -> bool:
    return f": {attractors} and others" in label or label.startswith(f"{attractors} (")


def _stems(ids: list[int], labels: list[str]) -> dict[int, str]:
    width = len(str(max(ids)))
    return {id_: file_stem(id_, width, label) for id_, label in zip(ids, labels, strict=True)}


def _own_name(ontology: Ontology) -> str:
    """Not that of its file, which may have a date in it."""
    if ontology.source.startswith(STORED) or ontology.is_plain_graph:
        return ontology.name
    if iri := ontology.iri:
        return bare_name(iri.rstrip("#")).stem or ontology.name
    namespaces = pc.value_counts(pc.replace_substring_regex(ontology.ids, r"[#/_:][^#/_:]*$", ""))
    commonest = namespaces.field("values")[np.argmax(namespaces.field("counts"))].as_py()
    return bare_name(commonest).name.lower() or ontology.name
