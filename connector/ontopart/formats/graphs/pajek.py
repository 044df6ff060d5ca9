"""Pajek networks."""

import re

from ontopart.formats.graphs.builder import MOST_NODES, GraphBuilder
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements

_WORDS = re.compile(r'"([^"]*)"|(\S+)')


def read_pajek(document: Document) -> Statements:
    """Nodes are named by their labels if those differ, and otherwise by their numbers."""
    graph, section, size, first_mode, matrix_row = GraphBuilder(document), "", 0, 0, 0

    def vertex(line: int, word: str) -> str:
        if not (word.isdecimal() and len(word) < 19 and 1 <= int(word) <= size):
            raise document.error(line, f"expected a vertex number from 1 to {size}, not {word!r}")
        return str(int(word))

    for line, text in enumerate(document.data.decode().split("\n"), 1):
        words = [quoted or bare for quoted, bare in _WORDS.findall(text)]
        if not words or words[0].startswith(("%", "#")):
            continue
        if words[0].startswith("*"):
            section, matrix_row = words[0].lower(), 0
            if section == "*vertices":
                if size:
                    raise document.error(line, "a second *Vertices. Give one network in a file")
                size, first_mode = _sizes(document, line, words[1:])
            continue
        found: list[tuple[str, str]] = []
        matrix_row += 1
        if section == "*vertices":
            graph.nodes[vertex(line, words[0])] = words[1] if words[1:] else ""
        elif section in ("*edges", "*arcs"):
            target, weight, *_ = *words[1:], "", ""
            source, found = vertex(line, words[0]), [(vertex(line, target), weight)]
        elif section in ("*edgeslist", "*arcslist"):
            source, found = vertex(line, words[0]), [(vertex(line, w), "") for w in words[1:]]
        elif section == "*matrix":
            # In a network of two modes, the rows are the first and the columns the second.
            if len(words) not in (size, size - first_mode):
                raise document.error(
                    line, f"expected {size - first_mode} numbers, not {len(words)}"
                )
            cells = enumerate(words, size - len(words) + 1)
            source = vertex(line, str(matrix_row))
            found = [(str(n), word) for n, word in cells if not re.fullmatch(r"0+\.?0*", word)]
        else:
            raise document.error(line, f"cannot read the Pajek section {section}")
        for other, word in found:
            # Drawing attributes such as "c Red" may stand where the weight would.
            weight = "" if re.fullmatch("[a-z]{1,2}", word) else word
            graph.edge(line, source, other, weight, is_directed=not section.startswith("*edges"))
    for number in range(1, size + 1):
        graph.nodes.setdefault(str(number), "")
    return graph.finish(labels_name=True)


def _sizes(document: Document, line: int, words: list[str]) -> tuple[int, int]:
    """How many vertices there are, and how many are of a first mode."""
    numbers = [int(word) if re.fullmatch("[0-9]{1,9}", word) else -1 for word in [*words, "", ""]]
    if not 0 <= numbers[0] <= MOST_NODES:
        raise document.error(line, "expected the number of vertices after *Vertices")
    return numbers[0], max(numbers[1], 0)
