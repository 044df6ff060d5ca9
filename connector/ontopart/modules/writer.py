"""An export: its modules, their term lists, an index, and a root file with its catalog."""

import json
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol
from urllib.parse import quote
from xml.sax.saxutils import quoteattr

import numpy as np

from ontopart._util.progress import tracked
from ontopart._util.tables import columns_of, one_line, save_table
from ontopart.errors import OutputError, warn
from ontopart.formats.originals import OboFile, Originals
from ontopart.formats.source.documents import CATALOG
from ontopart.formats.tables.saved_partitions import INDEX, OPTIONS
from ontopart.model.ontology import Ontology
from ontopart.modules import obo_source, rdf_source
from ontopart.modules.folder import replacing_folder
from ontopart.modules.hierarchy import Hierarchy
from ontopart.modules.names import Names
from ontopart.modules.obo_modules import OboModules
from ontopart.modules.rdf_modules import RdfModules
from ontopart.options import ExportOptions, Settings
from ontopart.partitions.partition import Partition

_SUFFIXES = {"turtle": ".ttl", "rdfxml": ".owl", "obo": ".obo"}


class Syntax(Protocol):
    """An ontology's statements, sorted by the class that they are about."""

    def module(
        self, iri: str, title: str, classes: Sequence[str], links: Sequence[tuple[str, str]]
    ) -> bytes:
        """All about the classes, the subclass links, and a stub for whatever those mention."""

    def root(self, iri: str, imports: Sequence[str], taken: Collection[str]) -> bytes:
        """The header, and all that is about no class in `taken`. Has `iri` if it had none."""


class Written(NamedTuple):
    iri: str
    file: str
    terms: str


class ModuleWriter:
    def __init__(
        self, ontology: Ontology, originals: Originals | None, options: ExportOptions, base: str
    ) -> None:
        """`originals` is None for an ontology from the database."""
        if ontology.is_plain_graph:
            raise OutputError(
                f"{ontology.source} is a plain graph, with no axioms for modules to hold. "
                "Save its partition with `ontopart partition -o`."
            )
        self._ontology, self._options = ontology, options
        self._hierarchy = Hierarchy(ontology)
        documents = (originals or Originals([None])).documents
        obo_files = [document for document in documents if isinstance(document, OboFile)]
        is_obo = len(obo_files) == len(documents)
        chosen = self._options.format or ("obo" if is_obo else "turtle")
        self.suffix = _SUFFIXES[chosen]
        self.base = base
        merged = originals.merged if originals else set()
        self.syntax: Syntax
        if chosen == "obo":
            whole = is_obo
            stanzas = (
                obo_source.of_files(obo_files, ontology) if whole else obo_source.of_model(ontology)
            )
            self.syntax = OboModules(ontology, stanzas, merged)
        else:
            triples = rdf_source.of_documents(documents, ontology)
            whole = triples is not None
            self.syntax = RdfModules(
                ontology, triples or rdf_source.of_model(ontology), merged, chosen
            )
        if originals and not whole:
            warn(
                f"{ontology.source} cannot be turned into {chosen} in full, so the modules hold "
                "only the links and texts that ontopart keeps."
            )

    def write(self, folder: Path, stem: str, title: str, classes: Sequence[str]) -> Written:
        written = Written(
            f"{self.base}/{quote(stem)}{self.suffix}",
            f"modules/{stem}{self.suffix}",
            f"terms/{stem}.txt",
        )
        links = self._hierarchy.links(classes, to_roots=self._options.ancestors)
        # ROBOT takes what follows " #" for a comment.
        terms = "".join(f"{c} # {one_line(self._ontology.label_of(c))}\n" for c in classes)
        for name, data in (
            (written.file, self.syntax.module(written.iri, title, classes, links)),
            (written.terms, terms.encode()),
        ):
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(data)
        return written


def write(
    folder: Path,
    ontology: Ontology,
    originals: Originals | None,
    partition: Partition,
    options: ExportOptions,
    names: Names,
) -> None:
    classes, clustering, clusters = (
        partition.class_graph,
        partition.clustering,
        partition.cluster_graph,
    )
    writer, ids = ModuleWriter(ontology, originals, options, names.base), classes.ids.to_pylist()
    edges = classes.edges() + classes.edges().T if options.border else None
    index, files = [], {}
    with replacing_folder(folder) as draft:
        # By id, so that the index and the root change little with a release.
        for place in tracked("Writing", np.argsort(clusters.ids).tolist(), clusters.ids.size):
            members = clustering.members[place]
            cluster, name = int(clusters.ids[place]), clusters.labels[place]
            nodes = members if edges is None else sorted({*members, *edges[members].indices})
            written = writer.write(draft, names.stems[cluster], name, [ids[node] for node in nodes])
            files[written.iri] = written.file
            kind, attractor = clusters.kinds[place], ids[clustering.attractors[place]]
            index.append((cluster, name, len(members), kind, attractor, *written[1:]))
        header = ("cluster", "label", "size", "kind", "attractor", "file", "terms")
        save_table(draft / INDEX, columns_of(header, index))
        root = writer.syntax.root(writer.base, list(files), set(ids))
        (draft / f"root{writer.suffix}").write_bytes(root)
        (draft / CATALOG).write_text(_catalog(files), "utf-8")
        lasting = Settings.recorded(partition.options).inheritable
        (draft / OPTIONS).write_text(json.dumps(lasting, indent=0, sort_keys=True), "utf-8")


def _catalog(files: Mapping[str, str]) -> str:
    entries = (
        f"  <uri name={quoteattr(i)} uri={quoteattr(quote(f))}/>\n" for i, f in files.items()
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">\n'
        f"{''.join(entries)}</catalog>\n"
    )
