"""Saying how a source is read, before anything is done with it."""

import os
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from ontopart.errors import OntopartWarning, SourceError
from ontopart.formats import Source, read
from ontopart.formats.advice import SideTableError
from ontopart.formats.reading import is_rdflib_graph, open_document
from ontopart.formats.source.decoding import as_utf8
from ontopart.formats.source.documents import Document
from ontopart.formats.tables import annotations, references, saved_partitions, terms
from ontopart.model.class_graph import build_class_graph
from ontopart.model.ontology import Ontology, Reading
from ontopart.model.rows import Kind
from ontopart.model.snapshot import Snapshot
from ontopart.model.tables import Flag
from ontopart.options import ItemOptions, Settings

Description: TypeAlias = dict[str, Any]

_RELATIONS_LISTED, _LINKS_SHOWN = 10, 5


def inspect(source: Source, settings: Settings) -> Description:
    """Read a source, and return its format, its counts, what was left out and a few links."""
    with warnings.catch_warnings(record=True, action="always", category=OntopartWarning) as caught:
        if is_rdflib_graph(source):
            found = _describe_ontology(read(source, settings), settings)
        elif (
            isinstance(source, str | os.PathLike) and Path(source, saved_partitions.INDEX).is_file()
        ):
            found = _describe_partition(saved_partitions.read_snapshot(os.fspath(source)))
        else:
            found = _describe_document(open_document(source), settings)
    return found | {"warnings": list(dict.fromkeys(str(each.message) for each in caught or ()))}


def _describe_document(document: Document, settings: Settings) -> Description:
    """Describe a document as a source, or else as the file for an option that it looks like."""
    if saved_partitions.is_parquet(document):
        return _describe_partition(saved_partitions.read_saved_partition(document, None))
    text = as_utf8(document, settings.read.encoding, settings.read.sheet)
    # To unpack a workbook twice would be slow, and to decode a text twice wrong.
    source = document if settings.read.encoding else text
    try:
        # SSSOM could pass for a list of edges, so it comes first.
        if not settings.read.columns and (reading := references.find_reading(text)):
            return _describe_mappings(references.read_mappings(text), reading)
        return _describe_ontology(read(source, settings), settings)
    except SideTableError as error:
        if error.option == "previous":
            return _describe_partition(saved_partitions.read_saved_partition(text, None))
        if error.option == "terms":
            return _describe_terms(terms.read_terms(text, None, _pick_ids))
        if fit := annotations.fit_annotations(text, ItemOptions(), _pick_ids):
            return _describe_annotations(annotations.read_annotations(fit), fit.reading)
        raise
    except SourceError:
        with suppress(SourceError):
            return _describe_partition(saved_partitions.read_saved_partition(text, None))
        raise


def _describe(
    reading: Reading,
    option: str | None,
    counts: Mapping[str, int],
    relations: Mapping[str, int],
    examples: Iterable[tuple[str, str, str]],
) -> Description:
    return {
        "format": reading.layout,
        "option": option,
        "columns": [{"heading": name, "role": role} for name, role in reading.columns],
        **counts,
        "relations": dict((+Counter(relations)).most_common(_RELATIONS_LISTED)),
        "examples": [
            {"source": source, "relation": relation, "target": target}
            for source, relation, target in examples
        ],
    }


def _spread(count: int) -> Any:
    """Return the places of a few links, from the first to the last."""
    return np.linspace(0, count - 1, min(count, _LINKS_SHOWN)).astype(int)


def _describe_ontology(ontology: Ontology, settings: Settings) -> Description:
    links, is_class = ontology.links, ontology.has(Flag.CLASS)
    is_obsolete = is_class & ontology.has(Flag.OBSOLETE)
    names = [_name_of(ontology, form.kind, form.property) for form in links.forms]
    relations = Counter[str]()
    for name, count in zip(names, np.bincount(links.form_of, minlength=len(names)), strict=True):
        relations[name] += int(count)
    shown = links.take(_spread(links.size))
    sources, targets = (
        ontology.labels.take(ends).to_pylist() for ends in (shown.sources, shown.targets)
    )
    labelled = np.unique(ontology.texts.of_field("labels").entities)
    counts = {
        "classes": int(is_class.sum() - is_obsolete.sum()),
        "labelled": int((is_class & ~is_obsolete)[labelled].sum()),
        "obsolete": int(is_obsolete.sum()),
        "properties": int(ontology.has(Flag.PROPERTY).sum()),
        "links": links.size,
        "edges": build_class_graph(ontology, settings.graph).edge_count,
    }
    examples = zip(sources, (names[form] for form in shown.form_of), targets, strict=True)
    return _describe(ontology.reading, None, counts, relations, examples)


def _name_of(ontology: Ontology, kind: str, property_: str | None) -> str:
    return "subclass" if kind == Kind.SUBCLASS else ontology.name_of_relation(kind, property_)


def _pick_ids(names: list[str]) -> list[str]:
    """Stand in for an ontology, which would know its terms, by taking every id for one."""
    return list(filter(terms.TERM_ID.fullmatch, names))


def _describe_terms(table: terms.TermTable) -> Description:
    return _describe(table.reading, "terms", {"terms": len(set(table.terms))}, {}, ())


def _describe_annotations(found: annotations.Annotations, reading: Reading) -> Description:
    links = found.links.tocoo()
    counts = {"items": len(found.items), "terms": len(found.terms), "links": links.nnz}
    examples = (
        (found.labels[links.row[at]].as_py(), "has", found.terms[links.col[at]])
        for at in _spread(links.nnz)
    )
    return _describe(reading, "annotations", counts, {}, examples)


def _describe_mappings(reference: references.Reference, reading: Reading) -> Description:
    rows = sorted((row.pair[0], row.verdict, row.pair[1]) for row in reference.verdicts)
    verdicts = Counter[str](verdict for _, verdict, _ in rows)
    examples = (rows[at] for at in _spread(len(rows)))
    return _describe(reading, "curated", {"links": len(rows)}, verdicts, examples)


def _describe_partition(snapshot: Snapshot) -> Description:
    counts = {"classes": len(snapshot.ids), "clusters": snapshot.cluster_ids.size}
    shown = _spread(len(snapshot.ids))
    examples = (
        (label, "in", snapshot.names[number])
        for label, number in zip(snapshot.labels_of(shown), snapshot.numbers[shown], strict=True)
    )
    return _describe(Reading("a saved partition"), "previous", counts, {}, examples)
