"""JSON: telling OBO Graphs from JSON-LD, and giving JSON-LD the contexts that it refers to."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

from pyoxigraph import RdfFormat

from ontopart.formats.obo.graphs import read_obo_graphs
from ontopart.formats.owl.rdf import read_rdf
from ontopart.formats.source.documents import Document
from ontopart.formats.source.nesting import check_bracket_depth
from ontopart.formats.statements import Statements
from ontopart.model.ontology import Detail, Reading

# From a document and a reference in it to the document referred to, if that is to be had.
Finder: TypeAlias = Callable[[Document, str], Document | None]
_DEEPEST_CONTEXT = 10
_KGX_ADVICE = "Convert it with `kgx transform --output-format tsv`"


def read_json(document: Document, find_context: Finder) -> Statements:
    """Read a JSON document as OBO Graphs or as JSON-LD, whichever it is."""
    content = _load_json(document)
    _refuse_other_formats(document, content)
    if isinstance(content, dict) and "@graph" not in content and {"graphs", "nodes"} & set(content):
        return replace(read_obo_graphs(document, content), reading=Reading("OBO Graphs JSON"))
    if content and b'"@' not in document.data:
        advice = "Save it as a table of id, name and parent, or of source and target"
        raise document.error(None, f"this is JSON, but neither JSON-LD nor OBO Graphs. {advice}")
    if _inline_contexts(document, content, find_context, ()):
        name = f"{document.name} with its contexts"
        document = replace(document, name=name, data=json.dumps(content).encode())
    return read_rdf(document, RdfFormat.JSON_LD, Detail.WHOLE)


def _refuse_other_formats(document: Document, content: Any) -> None:
    if not isinstance(content, dict) or "@context" in content:
        return
    if "resourceType" in content:
        advice = "Save its concepts as a table of code, name and parent"
        raise document.error(None, f"this is FHIR, which is not read. {advice}")
    edges = content.get("edges") or content.get("links")
    first = edges[0] if isinstance(edges, list) and edges and isinstance(edges[0], dict) else {}
    if "subject" in first:
        raise document.error(None, f"this is KGX as JSON, which is not read. {_KGX_ADVICE}")
    if "source" in first:
        advice = "Save it as GraphML, or as a table of source and target"
        raise document.error(None, f"this is node-link JSON, which is not read. {advice}")


def _load_json(document: Document) -> Any:
    check_bracket_depth(document)
    try:
        return json.loads(document.data)
    except ValueError as error:
        problem = getattr(error, "msg", error)
        if problem == "Extra data" and re.match(rb"\s*\{.*\}[ \t]*\n\s*\{", document.data):
            advice = f"Save it as a table. If it is KGX: {_KGX_ADVICE}"
            raise document.error(None, f"this is JSON Lines, which is not read. {advice}") from None
        raise document.error(
            getattr(error, "lineno", None), f"the JSON is broken: {problem}"
        ) from None


def _inline_contexts(
    document: Document, content: Any, find: Finder, within: tuple[str, ...]
) -> bool:
    """Put each context that is given by reference in its place, and tell if there was any."""
    changed, waiting = False, [content]
    while waiting:
        item = waiting.pop()
        if isinstance(item, list):
            waiting += item
        elif isinstance(item, dict):
            waiting += item.values()
            parts = _as_list(item.get("@context"))
            if any(isinstance(part, str) for part in parts):
                changed = True
                item["@context"] = [
                    inlined
                    for part in parts
                    for inlined in _resolve_context(document, part, find, within)
                ]
    return changed


def _resolve_context(
    document: Document, part: Any, find: Finder, within: tuple[str, ...]
) -> list[Any]:
    if not isinstance(part, str):
        return [part]
    if part in within or len(within) > _DEEPEST_CONTEXT:
        raise document.error(None, f"the JSON-LD context {part} includes itself")
    if (found := find(document, part)) is None:
        offset = document.data.find(part.encode(errors="replace"))
        raise document.error(
            document.line_at(offset) if offset >= 0 else None,
            f"the JSON-LD context {part} is not at hand. Put it beside the file, or use --fetch",
        )
    content = _load_json(found)
    if not isinstance(content, dict) or "@context" not in content:
        raise found.error(None, "this is not a JSON-LD context")
    _inline_contexts(found, content, find, (*within, part))
    return _as_list(content["@context"])


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]
