"""An export: its modules, their term lists, an index, and a root file with its catalog."""

import json
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol
from urllib.parse import quote
from xml.sax.saxutils import quoteattr

import numpy as np

from ontopart._util.columns import strings
from ontopart._util.progress import log, tracked
from ontopart._util.tables import columns_of, one_line, save_table
from ontopart.errors import OutputError, warn
from ontopart.formats.originals import OboFile, Originals, Triple
from ontopart.formats.source.documents import CATALOG
from ontopart.formats.tables.saved_partitions import INDEX, OPTIONS
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Kind
from ontopart.model.tables import TextForm, Texts
from ontopart.modules import obo_source, rdf_source
from ontopart.modules.folder import replacing_folder
from ontopart.modules.hierarchy import Hierarchy, homes_of_properties
from ontopart.modules.locality.extraction import Locality
from ontopart.modules.names import Names
from ontopart.modules.obo_modules import OboModules
from ontopart.modules.rdf_modules import RdfModules
from ontopart.options import ExportOptions, Settings
from ontopart.partitions.partition import Partition

_NOT_KEPT = (
    "nested class expressions, property characteristics and chains, individuals, rules, "
    "annotations of axioms, or annotations but for labels, synonyms, definitions and comments"
)
_SUFFIXES = {"turtle": ".ttl", "rdfxml": ".owl", "obo": ".obo"}


class Syntax(Protocol):
    """An ontology's statements, sorted by the class that they are about."""

    @property
    def locality(self) -> Locality: ...

    def module(
        self,
        iri: str,
        title: str,
        subjects: Sequence[str],
        links: Sequence[tuple[str, str]],
        axioms: Sequence[Triple],
    ) -> tuple[bytes, set[str]]:
        """All about the subjects, the subclass links, and those axioms of the `locality`.

        It has a stub for whatever those mention, and comes with the IRIs of that.
        """

    def root(self, iri: str, imports: Sequence[str], taken: Collection[str]) -> bytes:
        """The header, and all that is about no subject in `taken`. Has `iri` if it had none."""


class Written(NamedTuple):
    iri: str
    file: str
    terms: str
    closure: set[str]
    """Its classes, and the terms that its locality module uses."""
    mentioned: set[str]


class ModuleWriter:
    def __init__(
        self, ontology: Ontology, originals: Originals | None, options: ExportOptions, base: str
    ) -> None:
        """`originals` is None for an ontology from the database."""
        self.base, self._is_plain = base, ontology.is_plain_graph
        if self._is_plain:
            ontology = self._with_iris(ontology)
        self._ontology, self._options = ontology, options
        self._hierarchy, self._properties = Hierarchy(ontology), homes_of_properties(ontology)
        documents = (originals or Originals([None])).documents
        obo_files = [document for document in documents if isinstance(document, OboFile)]
        is_obo = len(obo_files) == len(documents)
        chosen = self._options.format or ("obo" if is_obo else "turtle")
        self.suffix = _SUFFIXES[chosen]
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
            if chosen == "turtle" and any(
                own[0][0] == "<" and "genid" in own[0] for own in triples or ()
            ):
                log.info(
                    "%s has IRIs that hold 'genid', which the OWL API takes for blank nodes in "
                    "Turtle. For Protégé or ROBOT, use --format rdfxml.",
                    ontology.source,
                )
            self.syntax = RdfModules(
                ontology, triples or rdf_source.of_model(ontology), merged, chosen
            )
        if originals and (unread := originals.unread_columns) is not None:
            if unread:
                warn(f"the modules lack these columns of {ontology.source}: {', '.join(unread)}.")
        elif originals and not whole:
            warn(
                f"{ontology.source} cannot be turned into {chosen} in full, so the modules hold "
                f"only the links and texts that ontopart keeps. They lack any {_NOT_KEPT}."
            )
        elif not whole and options.closure != "none":
            warn(
                f"the database holds no {_NOT_KEPT}, so a closure may entail less than the "
                "ontology does. Export from its file."
            )

    def iri_of(self, id_: str) -> str:
        return f"{self.base}/id#{quote(id_, safe='')}" if self._is_plain else id_

    def _with_iris(self, table: Ontology) -> Ontology:
        """A class with no label gets its id for one."""
        links = table.links
        if not links.of_kind(Kind.SUBCLASS).size:
            raise OutputError(
                f"{table.source} is a plain graph, with no axioms for modules to hold. Save its "
                "partition with `ontopart partition -o`, or read it as a hierarchy with --columns."
            )
        ids = strings(map(self.iri_of, table.ids.to_pylist()))
        forms = [f._replace(property=f.property and self.iri_of(f.property)) for f in links.forms]
        bare = np.setdiff1d(np.arange(len(ids)), table.texts.of_field("labels").entities)
        labels = Texts.alike(bare, table.ids.take(bare), TextForm("labels"))
        texts = Texts.joined([table.texts, labels])
        fragment = Fragment(ids, table.flags, texts, links._replace(forms=forms))
        return Ontology.of([fragment], source=table.source, language=table.language)

    def subjects(self, classes: Sequence[str]) -> list[str]:
        """With the properties that go with them."""
        return [*classes, *(own for home in classes for own in self._properties.get(home, ()))]

    def write(self, folder: Path, stem: str, title: str, classes: Sequence[str]) -> Written:
        iri, file = f"{self.base}/{quote(stem)}{self.suffix}", f"modules/{stem}{self.suffix}"
        links = self._hierarchy.links(classes, to_roots=self._options.ancestors)
        axioms, used = list[Triple](), set[str]()
        if (closure := self._options.closure) != "none":
            seeds = (f"<{own}>" for own in classes)
            axioms, used = self.syntax.locality.module(seeds, is_star=closure == "star")
        data, mentioned = self.syntax.module(iri, title, self.subjects(classes), links, axioms)
        written = Written(
            iri, file, f"terms/{stem}.txt", {*classes, *(t[1:-1] for t in used)}, mentioned
        )
        # ROBOT takes what follows " #" for a comment.
        terms = "".join(f"{c} # {one_line(self._ontology.label_of(c))}\n" for c in classes)
        for name, own in ((file, data), (written.terms, terms.encode())):
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(own)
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
    writer = ModuleWriter(ontology, originals, options, names.base)
    ids = list(map(writer.iri_of, classes.ids.to_pylist()))
    edges = classes.edges() + classes.edges().T if options.border else None
    index, files = [], {}
    module_of = dict(zip(ids, clusters.ids[clustering.labels].tolist(), strict=True))
    with replacing_folder(folder) as draft:
        # By id, so that the index and the root change little with a release.
        for place in tracked("Writing", np.argsort(clusters.ids).tolist(), clusters.ids.size):
            members = clustering.members[place]
            name = names.labels[cluster := int(clusters.ids[place])]
            nodes = members if edges is None else sorted({*members, *edges[members].indices})
            written = writer.write(draft, names.stems[cluster], name, [ids[node] for node in nodes])
            files[written.iri] = written.file
            kind, attractor = clusters.kinds[place], ids[clustering.attractors[place]]
            whole = sum(map(module_of.__contains__, written.closure))
            used = {module_of.get(own, cluster) for own in written.closure | written.mentioned}
            needs = " ".join(map(str, sorted(used - {cluster})))
            index.append(
                (cluster, name, len(members), kind, attractor, *written[1:3], whole, needs)
            )
        header = "cluster label size kind attractor file terms size_with_closure depends_on".split()
        save_table(draft / INDEX, columns_of(header, index))
        root = writer.syntax.root(writer.base, list(files), set(writer.subjects(ids)))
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
