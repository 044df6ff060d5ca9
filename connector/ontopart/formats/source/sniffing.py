"""Telling a document's syntax by its content, since .owl and .json can each mean several."""

import re
from typing import Literal

from ontopart.formats.source.documents import ONTOLOGY_SUFFIXES, Document

Syntax = Literal[
    "xml",
    "json",
    "turtle",
    "nquads",
    "functional",
    "manchester",
    "obo",
    "pajek",
    "mtx",
    "gml",
    "table",
]

_PREAMBLE = re.compile(rb"(?:\s+|[#!%][^\n]*)*+")
_HTML = re.compile(
    rb"\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)*+<(?:!doctype\s+html|html|head|body|title|h1)[\s>]",
    re.IGNORECASE | re.DOTALL,
)
_NODE = rb"(?:<[^>\n]*>|_:\S+)"
_TERM = rb'(?:%s|"(?:[^"\\\n]|\\.)*"(?:@[\w-]+|\^\^<[^>\n]*>)?)' % _NODE
_QUAD = re.compile(rb"^%s[ \t]*<[^>\n]*>[ \t]*%s[ \t]*%s[ \t]*\." % (_NODE, _TERM, _NODE), re.M)
_OPENINGS: list[tuple[bytes, Syntax]] = [
    (rb"(?s)<[?!]|<[\w.-]+(?::[\w.-]+)?\s+[\w:.-]+\s*=|<([\w:.-]+)\s*>.*</\1\s*>\s*$", "xml"),
    (rb'\{\s*["}]|\[\s*[{\]]\s*(?:["}]|$)', "json"),
    (rb"(?:Prefix|Ontology)\s*\(", "functional"),
    (rb"(?:Prefix|Ontology|Class|ObjectProperty|DataProperty):\s", "manchester"),
    (rb"\[(?:Term|Typedef|Instance)\]|(?:format-version|ontology|data-version):", "obo"),
    (rb"(?i)\*(?:vertices|network)\b", "pajek"),
    (rb'(?i)(?:(?:creator|version)\s+(?:"[^"]*"|\S+)\s+)*graph\s*\[', "gml"),
    (rb"@(?:prefix|base|version)\b|(?i:prefix\s+\S*:\s*<|base\s+<|graph\s+<)", "turtle"),
    (rb"%s\s*(?:<[^>\n]*>\s*[<\"_\[(\d]|a\s|\{)" % _NODE, "turtle"),
]
# Lines of these could pass for edges.
_NOT_READ = [
    ("YAML", (".yaml", ".yml"), rb"---\s*\n|(?:[\w-]+:(?: [^\t\n]*)?\n+)+ +(?:- |[\w-]+:\s)"),
    ("Graphviz's DOT", (".dot", ".gv"), rb"(?:strict\s+)?(?:di)?graph\b[^\n]*\s*\{"),
    ("a file of settings", (".ini", ".toml"), rb"\[[\w. -]+\]\s+[\w.-]+ *="),
    ("FASTA", (".fasta", ".fa"), rb">[^\n]*\n[A-Za-z]{20}"),
    ("a list of clusters", (".mcl", ".clu", ".gmt"), rb"\(mclheader"),
    ("a program or a document", (".py", ".js", ".sql", ".tex", ".rtf"), rb"\{\\rtf"),
]
# How far into a document each sign is looked for.
_TITLE_BYTES, _STANZA_BYTES, _PREFIX_BYTES = 20_000, 1_000_000, 4096


def syntax_of(document: Document) -> Syntax:
    """Return a document's syntax, or raise if it is plainly none that is read."""
    data = document.data
    if document.delimiter:
        return "table"
    if re.match(rb"(?i)%%matrixmarket", data):
        return "mtx"
    _refuse_failed_download(document)
    start = match.end() if (match := _PREAMBLE.match(data)) else 0
    if start == len(data):
        raise document.error(None, "it holds only comments" if data.strip() else "it is empty")
    for pattern, syntax in _OPENINGS:
        if re.compile(pattern).match(data, start):
            return "nquads" if syntax == "turtle" and _is_nquads(document) else syntax
    if re.search(rb"^\[Term\]\s*$", data[:_STANZA_BYTES], re.MULTILINE):
        return "obo"
    return _syntax_by_suffix(document, start)


def _refuse_failed_download(document: Document) -> None:
    if _HTML.match(document.data):
        title = re.search(rb"<title>\s*([^<]{1,100})", document.data[:_TITLE_BYTES], re.IGNORECASE)
        titled = f' titled "{" ".join(title[1].decode(errors="replace").split())}"' if title else ""
        raise document.error(
            None, f"this is an HTML page{titled}, not an ontology. Download the raw file"
        )
    if document.data.startswith(b"version https://git-lfs"):
        raise document.error(None, "this is a Git LFS pointer. Fetch the file with git lfs pull")


def _syntax_by_suffix(document: Document, start: int) -> Syntax:
    """Decide on a document that begins as no known syntax does."""
    if document.suffix == ".gml":
        return "gml"
    # A damaged ontology would otherwise pass for a list of edges between odd names.
    if document.suffix in ONTOLOGY_SUFFIXES:
        return _BY_SUFFIX.get(document.suffix) or _refuse(document, start)
    for name, suffixes, pattern in _NOT_READ:
        if document.suffix in suffixes or re.compile(pattern).match(document.data, start):
            raise document.error(None, f"this looks like {name}, which is not read")
    return "table"


_BY_SUFFIX: dict[str, Syntax] = {
    ".ttl": "turtle",
    ".nt": "turtle",
    ".trig": "turtle",
    ".nq": "nquads",
    ".json": "json",
    ".jsonld": "json",
    ".obo": "obo",
}


def _is_nquads(document: Document) -> bool:
    data = document.data
    return document.suffix == ".nq" or (
        b"@prefix" not in data[:_PREFIX_BYTES] and bool(_QUAD.search(data))
    )


def _refuse(document: Document, start: int) -> Syntax:
    opening = document.data[start : start + 60].partition(b"\n")[0].decode(errors="replace")
    raise document.error(document.line_at(start), f"no ontology syntax begins with {opening!r}")
