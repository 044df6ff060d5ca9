"""An export: its modules, their term lists, an index, and a root file with its catalog."""

import json
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol
from urllib.parse import quote
from xml.sax.saxutils import quoteattr

import numpy as np

from flowcluster.updating.parentage import find_tops
from ontopart._util.columns import strings
from ontopart._util.progress import log, track
from ontopart._util.tables import columns_of, one_line, save_table
from ontopart.errors import OutputError, warn
from ontopart.formats.originals import OboFile, Originals, Triple
from ontopart.formats.source.documents import CATALOG
from ontopart.formats.tables.saved_partitions import INDEX, OPTIONS, RECORD, ModuleRecord
from ontopart.model.fragments import Fragment
from ontopart.model.hierarchy import superclass_links
from ontopart.model.ontology import Ontology
from ontopart.model.snapshot import as_in_source
from ontopart.model.tables import TextForm, Texts
from ontopart.modules.folder import replacing_folder
from ontopart.modules.hierarchy import Hierarchy, homes_of_properties
from ontopart.modules.locality.extraction import Locality
from ontopart.modules.names import ModuleNames
from ontopart.modules.obo_modules import OboModules
from ontopart.modules.obo_source import stanzas_of_files, stanzas_of_model
from ontopart.modules.rdf_modules import RdfModules
from ontopart.modules.rdf_source import triples_of_documents, triples_of_model
from ontopart.options import ExportOptions, Settings
from ontopart.partitions.partition import Partition

_NOT_KEPT = (
    "nested class expressions, property characteristics and chains, individuals, rules, "
    "annotations of axioms, or annotations but for labels, synonyms, definitions and comments"
)
_SUFFIXES = {"turtle": ".ttl", "rdfxml": ".owl", "obo": ".obo"}
_INDEX_HEADER = "cluster label size kind attractor file terms size_with_closure depends_on".split()


class Syntax(Protocol):
    """An ontology's statements, sorted by the class that they are about."""

    @property
    def locality(self) -> Locality:
        """The ontology's logical axioms."""

    def module(
        self,
        iri: str,
        title: str,
        subjects: Sequence[str],
        links: Sequence[tuple[str, str]],
        axioms: Sequence[Triple],
    ) -> tuple[bytes, set[str]]:
        """Return a file of all about the subjects, those links and those axioms of `locality`.

        It has a stub for whatever those mention, and comes with the IRIs of that.
        """

    def root(self, iri: str, imports: Sequence[str], taken: Collection[str]) -> bytes:
        """Return a file of the header and all about what is not `taken`. It may need the `iri`."""


class Written(NamedTuple):
    """What the index and the root need to know of a module that has been written."""

    iri: str
    file: str
    terms: str
    closure: set[str]
    """Its classes, and the terms that its locality module uses."""
    mentioned: set[str]


class ModuleWriter:
    """Writes the modules of one ontology in one syntax."""

    def __init__(
        self, ontology: Ontology, originals: Originals | None, options: ExportOptions, base: str
    ) -> None:
        """Choose the syntax, and warn of what it loses. The database gives no `originals`."""
        self.base, self._is_plain = base, ontology.is_plain_graph
        if self._is_plain:
            ontology = self._give_iris(ontology)
        self._ontology, self.options = ontology, options
        self._hierarchy, self._properties = Hierarchy(ontology), homes_of_properties(ontology)
        is_obo = originals and all(isinstance(file, OboFile) for file in originals.documents)
        chosen = options.format or ("obo" if is_obo else "turtle")
        self.suffix = _SUFFIXES[chosen]
        self.syntax, is_whole = _index_statements(
            ontology, originals or Originals([None]), chosen, is_editable=options.editable
        )
        self.is_whole = is_whole
        """Whether the modules hold all that the source's files say."""
        if options.editable and chosen == "obo":
            # A relation's stanza may name others by ids that only their own stanzas explain.
            self._properties = {}
        if originals and originals.unread_columns is not None:
            if unread := ", ".join(originals.unread_columns):
                warn(f"the modules lack these columns of {ontology.source}: {unread}.")
        elif originals and not is_whole:
            warn(
                f"{ontology.source} cannot be turned into {chosen} in full, so the modules hold "
                f"only the links and texts that ontopart keeps. They lack any {_NOT_KEPT}."
            )
        elif not is_whole and options.closure != "none":
            warn(
                f"the database holds no {_NOT_KEPT}, so a closure may entail less than the "
                "ontology does. Export from its file."
            )

    def iri_of(self, id_: str) -> str:
        """Return a class's IRI, which is made up if the source is a table of plain ids."""
        return f"{self.base}/id#{quote(id_, safe='')}" if self._is_plain else id_

    def _give_iris(self, table: Ontology) -> Ontology:
        """Return a table's ontology under IRIs. A class with no label gets its id as one."""
        links = table.links
        if not superclass_links(table).size:
            raise OutputError(
                f"{table.source} is a plain graph, with no axioms for modules to hold. Save its "
                "partition with `ontopart partition -o`, or read it as a hierarchy with --columns."
            )
        ids = strings(map(self.iri_of, table.ids.to_pylist()))
        forms = [
            form._replace(property=form.property and self.iri_of(form.property))
            for form in links.forms
        ]
        bare = np.setdiff1d(np.arange(len(ids)), table.texts.of_field("labels").entities)
        labels = Texts.alike(bare, table.ids.take(bare), TextForm("labels"))
        texts = Texts.concatenate([table.texts, labels])
        fragment = Fragment(ids, table.flags, texts, links._replace(forms=forms))
        return Ontology.of([fragment], source=table.source, language=table.language)

    def subjects(self, classes: Sequence[str]) -> list[str]:
        """Return the classes, and the properties that go with them."""
        return [*classes, *(iri for home in classes for iri in self._properties.get(home, ()))]

    def write(self, folder: Path, stem: str, title: str, classes: Sequence[str]) -> Written:
        """Write one module and its list of terms."""
        iri, file = f"{self.base}/{quote(stem)}{self.suffix}", f"modules/{stem}{self.suffix}"
        links = []
        if not self.options.editable:
            links = self._hierarchy.links(classes, to_roots=self.options.ancestors)
        axioms, used = list[Triple](), set[str]()
        if self.options.closure != "none":
            seeds = (f"<{member}>" for member in classes)
            axioms, used = self.syntax.locality.module(
                seeds, is_star=self.options.closure == "star"
            )
        data, mentioned = self.syntax.module(iri, title, self.subjects(classes), links, axioms)
        closure = {*classes, *(term[1:-1] for term in used)}
        written = Written(
            iri=iri, file=file, terms=f"terms/{stem}.txt", closure=closure, mentioned=mentioned
        )
        # ROBOT takes what follows " #" for a comment.
        terms = "".join(
            f"{member} # {one_line(self._ontology.label_of(member))}\n" for member in classes
        )
        for name, content in ((file, data), (written.terms, terms.encode())):
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(content)
        return written


def _index_statements(
    ontology: Ontology, originals: Originals, syntax: str, *, is_editable: bool
) -> tuple[Syntax, bool]:
    """Return the statements in a syntax, and whether they are the source's own and so whole."""
    if syntax == "obo":
        files = [document for document in originals.documents if isinstance(document, OboFile)]
        is_whole = len(files) == len(originals.documents)
        stanzas = stanzas_of_files(files, ontology) if is_whole else stanzas_of_model(ontology)
        return OboModules(ontology, stanzas, originals.merged, is_editable=is_editable), is_whole
    triples = triples_of_documents(originals.documents, ontology)
    subjects = (subject for subject, _, _ in triples or ())
    if syntax == "turtle" and any(term[0] == "<" and "genid" in term for term in subjects):
        log.info(
            "%s has IRIs that hold 'genid', which the OWL API takes for blank nodes in "
            "Turtle. For Protégé or ROBOT, use --format rdfxml.",
            ontology.source,
        )
    modules = RdfModules(
        ontology,
        triples or triples_of_model(ontology),
        originals.merged,
        syntax,
        is_editable=is_editable,
    )
    return modules, triples is not None


def write_export(
    folder: Path,
    writer: ModuleWriter,
    partition: Partition,
    names: ModuleNames,
    changes: Mapping[str, str],
) -> None:
    """Write a module for each cluster, with the index, the root, its catalog and the options.

    `changes` has the sum of each edited file that may be replaced.
    """
    classes, clustering = partition.class_graph, partition.clustering
    clusters = partition.cluster_graph
    ids = list(map(writer.iri_of, classes.ids.to_pylist()))
    edges = classes.edges() + classes.edges().T if writer.options.border else None
    index, files = [], {}
    module_of = dict(zip(ids, clusters.ids[clustering.labels].tolist(), strict=True))
    with replacing_folder(folder, changes) as draft:
        # By id, so that the index and the root change little with a release.
        for place in track("Writing", np.argsort(clusters.ids).tolist(), clusters.ids.size):
            members, cluster = clustering.members[place], int(clusters.ids[place])
            name = names.labels[cluster]
            nodes = members if edges is None else sorted({*members, *edges[members].indices})
            written = writer.write(draft, names.stems[cluster], name, [ids[node] for node in nodes])
            files[written.iri] = written.file
            kind, attractor = clusters.kinds[place], ids[clustering.attractors[place]]
            with_closure = sum(iri in module_of for iri in written.closure)
            used = {module_of.get(iri, cluster) for iri in written.closure | written.mentioned}
            needs = " ".join(map(str, sorted(used - {cluster})))
            index.append(
                (
                    cluster,
                    name,
                    len(members),
                    kind,
                    attractor,
                    written.file,
                    written.terms,
                    with_closure,
                    needs,
                )
            )
        save_table(draft / INDEX, columns_of(_INDEX_HEADER, index))
        root = writer.syntax.root(writer.base, list(files), set(writer.subjects(ids)))
        (draft / f"root{writer.suffix}").write_bytes(root)
        (draft / CATALOG).write_text(_catalog(files), "utf-8")
        lasting = Settings.from_record(partition.options).inheritable
        (draft / OPTIONS).write_text(json.dumps(lasting, indent=0, sort_keys=True), "utf-8")
        if writer.options.editable or lasting.get("by") == "topic":
            record = ModuleRecord(writer.options.editable, _parents_of_tops(partition))
            (draft / RECORD).write_text(
                json.dumps(record._asdict(), indent=0, sort_keys=True), "utf-8"
            )


def _parents_of_tops(partition: Partition) -> dict[str, list[str]]:
    """Return the parents of each class that has none in its own module."""
    graph = partition.class_graph
    ids, hierarchy = list(map(as_in_source, graph.ids.to_pylist())), graph.hierarchy
    parents = np.split(hierarchy.indices, hierarchy.indptr[1:-1])
    return {
        ids[top]: sorted(ids[parent] for parent in parents[top])
        for top in find_tops(hierarchy, partition.clustering.labels)
    }


def _catalog(files: Mapping[str, str]) -> str:
    entries = (
        f"  <uri name={quoteattr(iri)} uri={quoteattr(quote(file))}/>\n"
        for iri, file in files.items()
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">\n'
        f"{''.join(entries)}</catalog>\n"
    )
