"""Pajek networks."""

import re

from ontopart.formats.graphs.builder import MOST_NODES, GraphBuilder
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements

_WORDS = re.compile(r'"([^"]*)"|(\S+)')
_NUMBER = re.compile("[0-9]{1,18}")


def read_pajek(document: Document) -> Statements:
    """Read a network. Nodes are named by their labels if all differ, and else by their numbers."""
    reader = _Reader(document)
    for line, text in enumerate(document.data.decode().split("\n"), 1):
        words = [quoted or bare for quoted, bare in _WORDS.findall(text)]
        if not words or words[0].startswith(("%", "#")):
            continue
        if words[0].startswith("*"):
            reader.start_section(line, words)
        else:
            reader.read_row(line, words)
    for number in range(1, reader.size + 1):
        reader.graph.nodes.setdefault(str(number), "")
    return reader.graph.finish(labels_name=True)


class _Reader:
    """Reads each line by the section that it is in."""

    def __init__(self, document: Document) -> None:
        self._document, self.graph = document, GraphBuilder(document)
        self._section, self._rows_in_section = "", 0
        self.size = 0
        # In a network of two modes, how many of the vertices are of the first.
        self._first_mode = 0

    def start_section(self, line: int, words: list[str]) -> None:
        self._section, self._rows_in_section = words[0].lower(), 0
        if self._section != "*vertices":
            return
        if self.size:
            raise self._document.error(line, "a second *Vertices. Give one network in a file")
        size, first_mode, *_ = (
            int(word) if _NUMBER.fullmatch(word) else -1 for word in [*words[1:], "", ""]
        )
        if size > MOST_NODES:
            raise self._document.error(
                line, f"it has over {MOST_NODES:,} vertices, which is the limit"
            )
        if size < 0:
            raise self._document.error(line, "expected the number of vertices after *Vertices")
        self.size, self._first_mode = size, max(first_mode, 0)

    def read_row(self, line: int, words: list[str]) -> None:
        self._rows_in_section += 1
        first, second, third, *_ = *words, "", ""
        if self._section == "*vertices":
            self.graph.nodes[self._vertex(line, first)] = second
        elif self._section in ("*edges", "*arcs"):
            self._add_edge(line, first, second, third)
        elif self._section in ("*edgeslist", "*arcslist"):
            self._vertex(line, first)
            for target in words[1:]:
                self._add_edge(line, first, target, "")
        elif self._section == "*matrix":
            self._read_matrix_row(line, words)
        else:
            raise self._document.error(line, f"cannot read the Pajek section {self._section}")

    def _read_matrix_row(self, line: int, words: list[str]) -> None:
        # In a network of two modes, the rows are the first and the columns the second.
        width = self.size - self._first_mode
        if len(words) not in (self.size, width):
            raise self._document.error(line, f"expected {width} numbers, not {len(words)}")
        source = self._vertex(line, str(self._rows_in_section))
        for target, weight in enumerate(words, self.size - len(words) + 1):
            if not re.fullmatch(r"0+\.?0*", weight):
                self._add_edge(line, source, str(target), weight)

    def _add_edge(self, line: int, source: str, target: str, word: str) -> None:
        # Drawing attributes such as "c Red" may stand where the weight would.
        weight = "" if re.fullmatch("[a-z]{1,2}", word) else word
        ends = self._vertex(line, source), self._vertex(line, target)
        self.graph.add_edge(line, *ends, weight, is_directed=not self._section.startswith("*edges"))

    def _vertex(self, line: int, word: str) -> str:
        if not (_NUMBER.fullmatch(word) and 1 <= int(word) <= self.size):
            problem = f"expected a vertex number from 1 to {self.size}, not {word!r}"
            raise self._document.error(line, problem)
        return str(int(word))
