"""Mappings as Alignment RDF and as SSSOM, and subtasks as a table or as modules."""

import hashlib
import json
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from xml.sax.saxutils import quoteattr

from ontopart._util.files import MAPPING_SUFFIXES, check_destination, saving_text
from ontopart._util.progress import tracked
from ontopart._util.tables import columns_of, save_table, write_table
from ontopart.matching.pipeline import Outcome
from ontopart.matching.sides import Side
from ontopart.model.vocabulary import OBO, RDF, SKOS, XSD, local_name
from ontopart.modules.folder import replacing_folder
from ontopart.modules.names import base_iri, file_stem
from ontopart.modules.writer import ModuleWriter
from ontopart.options import ExportOptions
from ontopart.versions import VERSION

SIDES = ("source", "target")
_ALIGNMENT = "http://knowledgeweb.semanticweb.org/heterogeneity/alignment#"
_OBO_NAMESPACE = re.compile(rf"{re.escape(OBO)}([A-Za-z]+)_(?=\w+$)")
_BUILT_IN = {"skos": SKOS, "semapv": "https://w3id.org/semapv/vocab/"}
_RESERVED = ("owl", "rdf", "rdfs", "sssom", "xsd", *_BUILT_IN)
_SSSOM_HEADER = (
    *("subject_id", "subject_label", "predicate_id", "object_id", "object_label"),
    *("mapping_justification", "confidence", "comment"),
)


def save_mappings(path: Path, outcome: Outcome) -> None:
    is_sssom = check_destination(path, MAPPING_SUFFIXES) == ".tsv"
    with saving_text(path) as text:
        if is_sssom:
            metadata, rows = _sssom(outcome)
            text.writelines(f"#{line}\n" for line in metadata)
            write_table(text, columns_of(_SSSOM_HEADER, rows))
        else:
            text.writelines(_alignment(outcome))


def _alignment(outcome: Outcome) -> Iterator[str]:
    (source, target), pairs = outcome.sides, outcome.pairs
    arity = "??" if all(len({p[end] for p in pairs}) == len(pairs) for end in (0, 1)) else "**"
    yield '<?xml version="1.0" encoding="utf-8"?>\n'
    yield f'<rdf:RDF xmlns="{_ALIGNMENT}" xmlns:rdf="{RDF}">\n<Alignment>\n'
    yield f"  <xml>yes</xml>\n  <level>0</level>\n  <type>{arity}</type>\n"
    for number, side in enumerate(outcome.sides, 1):
        if iri := side.ontology.iri:
            yield f"  <onto{number}><Ontology rdf:about={quoteattr(iri)}/></onto{number}>\n"
    for pair in pairs:
        yield (
            "  <map>\n    <Cell>\n"
            f"      <entity1 rdf:resource={quoteattr(source.iri(pair.source))}/>\n"
            f"      <entity2 rdf:resource={quoteattr(target.iri(pair.target))}/>\n"
            "      <relation>=</relation>\n"
            f'      <measure rdf:datatype="{XSD}float">{pair.confidence}</measure>\n'
            "    </Cell>\n  </map>\n"
        )
    yield "</Alignment>\n</rdf:RDF>\n"


def _sssom(outcome: Outcome) -> tuple[list[str], list[tuple[object, ...]]]:
    prefixes = {namespace: prefix for prefix, namespace in _BUILT_IN.items()}

    def curie(side: Side, entity: int) -> str:
        iri = side.iri(entity)
        obo = _OBO_NAMESPACE.match(iri)
        bare = iri.rstrip("#/")
        namespace = obo[0] if obo else bare.removesuffix(local_name(bare))
        if namespace not in prefixes:
            plain = re.sub(r"^[^A-Za-z]+|[^A-Za-z0-9_]", "", obo[1] if obo else side.ontology.name)
            tried = (f"{plain or 'ns'}{n or ''}" for n in range(len(prefixes) + 2))
            prefixes[namespace] = next(
                p for p in tried if p not in (*prefixes.values(), *_RESERVED)
            )
        return f"{prefixes[namespace]}:{iri.removeprefix(namespace)}"

    source, target = outcome.sides
    rows: list[tuple[object, ...]] = [
        (
            *(curie(source, a), source.label(a), "skos:exactMatch", curie(target, b)),
            target.label(b),
            "semapv:CompositeMatching" if len(evidence) > 1 else "semapv:LexicalMatching",
            *(confidence, ", ".join(evidence)),
        )
        for a, b, confidence, evidence in outcome.pairs
    ]
    digest = hashlib.sha256(repr((prefixes, rows)).encode()).hexdigest()[:32]
    metadata = {
        "license": "https://w3id.org/sssom/license/unspecified",
        "mapping_set_id": f"https://w3id.org/sssom/mappings/{digest}",
        "mapping_tool": "ontopart",
        "mapping_tool_version": VERSION,
    }
    # A JSON string is a YAML string.
    quoted = partial(json.dumps, ensure_ascii=False)
    lines = [f"  {quoted(prefix)}: {quoted(iri)}" for iri, prefix in prefixes.items()]
    return ["curie_map:", *lines, *(f"{k}: {quoted(v)}" for k, v in metadata.items())], rows


def save_subtasks(path: Path, outcome: Outcome) -> None:
    rows = (
        (number, name, side.ids[entity])
        for number, subtask in enumerate(outcome.subtasks)
        for name, side, entities in zip(SIDES, outcome.sides, subtask, strict=True)
        for entity in entities
    )
    save_table(path, columns_of(("subtask", "side", "id"), rows))


def export_subtasks(folder: Path, outcome: Outcome) -> None:
    options = ExportOptions(format="rdfxml", ancestors=True)
    writers = [
        ModuleWriter(side.ontology, side.originals, options, base_iri(side.ontology.name))
        for side in outcome.sides
    ]
    source, count, index = outcome.sides[0], len(outcome.subtasks), []
    titles = [*source.partition.cluster_graph.labels, "properties"]
    with replacing_folder(folder) as draft:
        for number, subtask in tracked("Writing", enumerate(outcome.subtasks), count):
            title = titles[source.clusters[subtask.sources[0]]]
            stem, files = file_stem(number, len(str(count)), title), []
            for name, writer, side, own in zip(SIDES, writers, outcome.sides, subtask, strict=True):
                entities = [side.ids[entity] for entity in own]
                files.append(writer.write(draft, f"{stem}-{name}", title, entities).file)
            index.append((number, title, *map(len, subtask), *files))
        header = ("subtask", "label", "sources", "targets", "source_file", "target_file")
        save_table(draft / "index.tsv", columns_of(header, index))
