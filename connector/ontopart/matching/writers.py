"""Mappings as Alignment RDF and as SSSOM, and subtasks as a table or as modules."""

from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import quoteattr

from ontopart._util.files import MAPPING_SUFFIXES, check_destination, saving_text
from ontopart._util.progress import track
from ontopart._util.tables import columns_of, save_table
from ontopart.matching import sssom
from ontopart.matching.pipeline import Outcome
from ontopart.model.vocabulary import RDF, XSD
from ontopart.modules.folder import replacing_folder
from ontopart.modules.names import base_iri, file_stem
from ontopart.modules.writer import ModuleWriter
from ontopart.options import ExportOptions

SIDES = ("source", "target")
_ALIGNMENT = "http://knowledgeweb.semanticweb.org/heterogeneity/alignment#"
_RELATIONS = {"exact": "=", "broad": "&lt;", "narrow": "&gt;"}


def save_mappings(path: Path, outcome: Outcome) -> None:
    """Write the mappings as SSSOM or as Alignment RDF, by the path's suffix."""
    is_sssom = check_destination(path, MAPPING_SUFFIXES) == ".tsv"
    with saving_text(path) as text:
        if is_sssom:
            text.write(sssom.mappings_text(outcome))
        else:
            text.writelines(_alignment(outcome))


def _alignment(outcome: Outcome) -> Iterator[str]:
    (source, target), pairs = outcome.sides, outcome.pairs + outcome.inexact
    is_one_to_one = (
        len({pair.source for pair in pairs}) == len({pair.target for pair in pairs}) == len(pairs)
    )
    arity = "??" if is_one_to_one else "**"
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
            f"      <relation>{_RELATIONS[pair.predicate]}</relation>\n"
            f'      <measure rdf:datatype="{XSD}float">{pair.confidence}</measure>\n'
            "    </Cell>\n  </map>\n"
        )
    yield "</Alignment>\n</rdf:RDF>\n"


def save_subtasks(path: Path, outcome: Outcome) -> None:
    """Write a table with a row for each entity of each subtask."""
    rows = (
        (number, name, side.ids[entity])
        for number, subtask in enumerate(outcome.subtasks)
        for name, side, entities in zip(SIDES, outcome.sides, subtask, strict=True)
        for entity in entities
    )
    save_table(path, columns_of(("subtask", "side", "id"), rows))


def export_subtasks(folder: Path, outcome: Outcome) -> None:
    """Write a module for each side of each subtask, and an index of them."""
    options = ExportOptions(format="rdfxml", ancestors=True)
    writers = [
        ModuleWriter(side.ontology, side.originals, options, base_iri(side.ontology.name))
        for side in outcome.sides
    ]
    source, count, index = outcome.sides[0], len(outcome.subtasks), []
    titles = [*source.partition.cluster_graph.labels, "properties"]
    with replacing_folder(folder) as draft:
        for number, subtask in track("Writing", enumerate(outcome.subtasks), count):
            title = titles[source.clusters[subtask.sources[0]]]
            stem, files = file_stem(number, len(str(count)), title), []
            for name, writer, side, numbers in zip(
                SIDES, writers, outcome.sides, subtask, strict=True
            ):
                entities = [writer.iri_of(side.ids[entity]) for entity in numbers]
                files.append(writer.write(draft, f"{stem}-{name}", title, entities).file)
            index.append((number, title, *map(len, subtask), *files))
        header = ("subtask", "label", "sources", "targets", "source_file", "target_file")
        save_table(draft / "index.tsv", columns_of(header, index))
