"""Pajek networks and Matrix Market files."""

import io
import re

import numpy as np

from ontopart.errors import bad_weight
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.formats.tables.edge_list import WeightReader
from ontopart.model.fragments import Fragment
from ontopart.model.rows import Entity, Text

_WORDS = re.compile(r'"([^"]*)"|(\S+)')
# Both formats announce their size, and a few bytes should not be able to ask for gigabytes.
_MOST_NODES = 50_000_000


def read_matrix_market(document: Document) -> Statements:
    """Nodes are named by their row, from 1."""
    from scipy import io as scipy_io
    from scipy import sparse

    data = document.data.rstrip() + b"\n"
    try:
        rows, columns, entries, _, field, _ = scipy_io.mminfo(io.BytesIO(data))
        if rows != columns or field == "complex":
            raise ValueError(
                f"a graph needs a square, real matrix, not {rows} by {columns} {field}"
            )
        if rows > _MOST_NODES or entries > len(data):
            raise ValueError(f"it announces {rows:,} rows and {entries:,} entries, far too many")
        matrix = sparse.coo_array(scipy_io.mmread(io.BytesIO(data)))
    except (ValueError, OverflowError) as error:
        placed = re.fullmatch(r"Line (\d+): (.*)", str(error))
        line, problem = (int(placed[1]), placed[2]) if placed else (None, str(error))
        raise document.error(line, problem) from None
    ends = [list(map(str, (end + 1).tolist())) for end in matrix.coords]
    for at in np.flatnonzero(~np.isfinite(matrix.data) | (matrix.data < 0)):
        raise document.error(None, bad_weight(ends[0][at], ends[1][at], str(matrix.data[at])))
    return Statements.of_graph(map(str, range(1, rows + 1)), ends[0], ends[1], matrix.data)


def read_pajek(document: Document) -> Statements:
    """Nodes are named by their labels if those differ, and otherwise by their numbers."""
    labels: dict[int, str] = {}
    edges: list[tuple[int, int, float | None]] = []
    weights = WeightReader(document)
    section, size, matrix_row = "", 0, 0

    def vertex(line: int, word: str) -> int:
        if not (word.isdecimal() and len(word) < 19 and 1 <= int(word) <= size):
            raise document.error(line, f"expected a vertex number from 1 to {size}, not {word!r}")
        return int(word)

    for line, text in enumerate(document.data.decode().split("\n"), 1):
        words = [quoted or bare for quoted, bare in _WORDS.findall(text)]
        if not words or words[0].startswith(("%", "#")):
            continue
        if words[0].startswith("*"):
            section, matrix_row = words[0].lower(), 0
            if section == "*vertices":
                if size:
                    raise document.error(line, "a second *Vertices. Give one network in a file")
                if (
                    not (words[1:] and re.fullmatch("[0-9]{1,9}", words[1]))
                    or int(words[1]) > _MOST_NODES
                ):
                    raise document.error(line, "expected the number of vertices after *Vertices")
                size = int(words[1])
            continue
        found: list[tuple[int, str]] = []
        matrix_row += 1
        if section == "*vertices":
            labels[vertex(line, words[0])] = words[1] if words[1:] else ""
        elif section in ("*edges", "*arcs"):
            target, weight, *_ = *words[1:], "", ""
            source, found = vertex(line, words[0]), [(vertex(line, target), weight)]
        elif section in ("*edgeslist", "*arcslist"):
            source, found = vertex(line, words[0]), [(vertex(line, w), "") for w in words[1:]]
        elif section == "*matrix":
            source = vertex(line, str(matrix_row))
            found = [(vertex(line, str(n)), w) for n, w in enumerate(words, 1) if w != "0"]
        else:
            raise document.error(line, f"cannot read the Pajek section {section}")
        for other, word in found:
            # Drawing attributes such as "c Red" may stand where the weight would.
            weight_text = "" if re.fullmatch("[a-z]{1,2}", word) else word
            value = weights.read(line, weight_text, str(source), str(other))
            edges.append((source, other, value))
            if section.startswith("*edges"):
                edges.append((other, source, value))
    weights.finish()
    return _pajek_graph(size, labels, edges)


def _pajek_graph(
    size: int, labels: dict[int, str], edges: list[tuple[int, int, float | None]]
) -> Statements:
    names = {number: labels.get(number) or str(number) for number in range(1, size + 1)}
    if len(set(names.values())) < size:
        names = {number: str(number) for number in names}
    sources, targets = [names[edge[0]] for edge in edges], [names[edge[1]] for edge in edges]
    statements = Statements.of_graph(names.values(), sources, targets, [e[2] for e in edges])
    shown = ((names[n], text) for n, text in labels.items() if text not in (names[n], ""))
    entities = ((name, Entity(labels=(Text(text),))) for name, text in shown)
    statements.fragments.append(Fragment.of_entity_rows(entities))
    return statements
