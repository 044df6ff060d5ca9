"""Collecting a plain graph's nodes and edges, as a reader meets them."""

import math
import re

from ontopart.errors import describe_bad_weight, warn
from ontopart.formats.omissions import Omissions
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import NUMBER
from ontopart.model.fragments import Fragment
from ontopart.model.rows import Entity, Text

# Some formats announce their size, and a few bytes should not be able to ask for gigabytes.
MOST_NODES = 50_000_000


class GraphBuilder:
    """The nodes and edges of one document so far."""

    def __init__(self, document: Document) -> None:
        """Start with none, for a document that errors and warnings will name."""
        self._document, self.omissions = document, Omissions(document.name)
        self.nodes: dict[str, str] = {}
        """Each node's label, or an empty text."""
        self.sources, self.targets, self.weights = list[str](), list[str](), list[float | None]()
        self._reader, self._weightless = _WeightReader(document), list[tuple[int, str, str]]()

    def add_edge(
        self, line: int, source: str, target: str, weight: str = "", *, is_directed: bool = True
    ) -> None:
        """Add an edge and its nodes. An undirected edge is stored both ways."""
        value = self._reader.read(line, weight, source, target)
        if value == 0 and source != target:
            self._weightless.append((line, source, target))
        self.nodes.setdefault(source, "")
        self.nodes.setdefault(target, "")
        self._add_arc(source, target, value)
        if not is_directed:
            self._add_arc(target, source, value)

    def _add_arc(self, source: str, target: str, weight: float | None) -> None:
        self.sources.append(source)
        self.targets.append(target)
        self.weights.append(weight)

    def finish(self, *, labels_name: bool = False) -> Statements:
        """Return the graph. With `labels_name`, nodes are named by their labels if all differ."""
        self._reader.finish()
        if self._weightless:
            edges = zip(self.sources, self.targets, self.weights, strict=True)
            linked = {frozenset(ends) for *ends, weight in edges if weight != 0}
            for line, *ends in self._weightless:
                if frozenset(ends) not in linked:
                    self.omissions.add(line, "edges of weight 0 are left out")
        self.omissions.tell()
        names = {node: label or node for node, label in self.nodes.items()} if labels_name else {}
        if names and len(set(names.values())) == len(names):
            sources, targets = (
                map(names.__getitem__, ends) for ends in (self.sources, self.targets)
            )
            return Statements.of_graph(names.values(), sources, targets, self.weights)
        statements = Statements.of_graph(self.nodes, self.sources, self.targets, self.weights)
        shown = ((node, text) for node, text in self.nodes.items() if text not in (node, ""))
        entities = ((node, Entity(labels=(Text(text),))) for node, text in shown)
        statements.fragments.append(Fragment.of_entity_rows(entities))
        return statements


class _WeightReader:
    """Reads weights with a decimal point or comma, and refuses what could mean two things."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._doubtful: tuple[int, str] | None = None
        self._marks: set[str] = set()
        self._first_unweighted = 0
        self._any_weighted = False

    def read(self, line: int, text: str, source: str, target: str) -> float | None:
        if not text:
            self._first_unweighted = self._first_unweighted or line
            return None
        self._any_weighted = True
        weight = float(text.replace(",", ".")) if NUMBER.fullmatch(text) else math.nan
        if not 0 <= weight < math.inf:
            raise self._document.error(line, describe_bad_weight(source, target, text))
        if "," in text and re.fullmatch(r"\+?[1-9]\d{0,2},\d{3}", text):
            self._doubtful = self._doubtful or (line, text)
        elif "," in text or "." in text:
            self._marks.add("," if "," in text else ".")
        return weight

    def finish(self) -> None:
        if self._doubtful and self._marks != {","}:
            line, text = self._doubtful
            raise self._document.error(
                line,
                f"the weight {text} could be {text.replace(',', '')} or {text.replace(',', '.')}. "
                "Write it as one of those",
            )
        if self._first_unweighted and self._any_weighted:
            place = f"{self._document.name}, line {self._first_unweighted}"
            warn(f"{place}: this edge has no weight, as others do, so it weighs 1.")
