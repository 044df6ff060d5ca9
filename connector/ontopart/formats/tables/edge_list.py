"""Edge lists: mcl's ABC format, CSV and TSV, with or without weights and header."""

import csv
import io
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from ontopart.errors import bad_weight, warn
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements

_SAMPLE_ROWS = 50
_END = r"(?:node|vertex|protein|gene|interactor|id|name|term|class)"
_SOURCE_NAMES = re.compile(rf"(?:source|src|from|start|subject|child|head){_END}?|{_END}[1a]")
_TARGET_NAMES = re.compile(rf"(?:target|dst|dest|to|end|object|parent|tail){_END}?|{_END}[2b]")
_WEIGHT_NAMES = re.compile(r".*(?:weight|score)|value|strength|confidence|similarity")
_NUMBER = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?")

Row = tuple[int, list[str]]


class _Layout(NamedTuple):
    source: int = 0
    target: int = 1
    weight: int | None = 2
    width: int = 3
    rows_to_skip: int = 0


def read_edge_list(document: Document) -> Statements:
    # macOS writes é as two code points, and other systems as one.
    text = unicodedata.normalize("NFC", document.data.decode())
    if hint := re.match(r'"?sep=(.)"?\n', text):
        text, delimiter = "\n" + text[hint.end() :], hint[1]
    else:
        delimiter = _delimiter(text)
    rows = _rows(document, text, delimiter)
    sample = list(islice(rows, _SAMPLE_ROWS))
    layout = _layout(document, sample)
    weights = WeightReader(document)
    ends, lone, values = list[str](), list[str](), list[float | None]()
    for line, fields in chain(sample[layout.rows_to_skip :], rows):
        if len(fields) > layout.width:
            raise document.error(
                line,
                f"expected two nodes and perhaps a weight, not {len(fields)} fields. Quote names "
                "that hold the separator, or add a header with source, target and weight",
            )
        fields += [""] * (layout.width - len(fields))
        source, target = fields[layout.source], fields[layout.target]
        weight = "" if layout.weight is None else fields[layout.weight]
        if source and target:
            ends += source, target
            values.append(weights.read(line, weight, source, target))
        elif source and not weight:
            lone.append(source)
        else:
            raise document.error(line, "this edge lacks one of its two nodes")
    weights.finish()
    nodes = dict.fromkeys(chain(ends, lone))
    _warn_of_lookalikes(document, nodes)
    return Statements.of_graph(nodes, ends[::2], ends[1::2], values)


def _warn_of_lookalikes(document: Document, names: Iterable[str]) -> None:
    first_spelling: dict[str, str] = {}
    for name in names:
        key = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        if (other := first_spelling.setdefault(key, name)) != name:
            warn(f"{document.name}: {other!r} and {name!r} look alike, but are two nodes.")
            return


class WeightReader:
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
        weight = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.nan
        if not 0 <= weight < math.inf:
            raise self._document.error(line, bad_weight(source, target, text))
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


def _is_comment(line: str) -> bool:
    return line.lstrip('" ').startswith(("#", "%", "```"))


def _delimiter(text: str) -> str | None:
    """The separator that most of the first lines have outside quotes; None for blanks."""
    lines = [line for line in text[:65536].split("\n") if line.strip() and not _is_comment(line)]
    lines = [re.sub(r'"[^"]*"', "x", line).strip() for line in lines[:_SAMPLE_ROWS]]
    edges = [line for line in lines if re.search(r"[\s;,|]", line)]
    # "a b 0,5" has a decimal comma, not a separator.
    if edges and sum(
        bool(re.fullmatch(r"[^\s;,]+ +[^\s;,]+ +\d+,\d+", e)) for e in edges
    ) * 2 > len(edges):
        return None
    return next((mark for mark in "\t;,|" if 2 * sum(mark in e for e in edges) > len(edges)), None)


def _rows(document: Document, text: str, delimiter: str | None) -> Iterator[Row]:
    """The line and fields of each row that is neither blank nor a comment."""
    if delimiter is None:
        text = text.replace("\t", " ")
    lines = ("\n" if _is_comment(line) else line for line in io.StringIO(text))
    reader = csv.reader(lines, delimiter=delimiter or " ", skipinitialspace=True, strict=True)
    line = 0
    try:
        for fields in reader:
            fields = [field.strip() for field in fields]
            while fields and not fields[-1]:
                fields.pop()
            if fields:
                yield line + 1, fields
            line = reader.line_num
    except csv.Error as error:
        raise document.error(line + 1, f"a quotation mark is out of place ({error})") from None


def _layout(document: Document, sample: list[Row]) -> _Layout:
    for place, (_, fields) in enumerate(sample):
        if layout := _named_columns(fields, place + 1, [row for _, row in sample[place + 1 :]]):
            return layout
        if len(fields) > 1 and place >= 3:
            break
    widths = Counter(len(fields) for _, fields in sample)
    if set(widths) <= {1}:
        raise document.error(None, "this is no ontology syntax that is known, nor a list of edges")
    titles = next(place for place, (_, fields) in enumerate(sample) if len(fields) > 1)
    (line, first), rest = sample[titles], [fields for _, fields in sample[titles + 1 :]]
    # A header in unknown words shows by standing over numbers.
    numeric = _numeric_columns(rest)
    over_numbers = (2 in numeric and len(first) == 3) or numeric[:2] == [0, 1]
    if over_numbers and not any(map(_could_be_number, first)):
        warn(f"{document.name}: took line {line} for a header. Mark it with # to say so.")
        return _Layout(rows_to_skip=titles + 1)
    if titles and " " in sample[0][1][0]:
        warn(f"{document.name}: took the text above line {line} for nodes. Mark a title with #.")
    return _Layout()


def _could_be_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text)) or text.lower().lstrip("+-") in ("nan", "inf", "infinity")


def _numeric_columns(rows: list[list[str]]) -> list[int]:
    columns = range(min(map(len, rows), default=0))
    return [column for column in columns if all(_NUMBER.fullmatch(row[column]) for row in rows)]


def _named_columns(fields: list[str], rows_to_skip: int, below: list[list[str]]) -> _Layout | None:
    names = [_bare(field) for field in fields]
    source, target, weight = (
        next((column for column, name in enumerate(names) if pattern.fullmatch(name)), None)
        for pattern in (_SOURCE_NAMES, _TARGET_NAMES, _WEIGHT_NAMES)
    )
    if source is None or target is None or any(map(_NUMBER.fullmatch, fields)):
        return None
    # "node1 node2" is an edge if the file has a node1, a node2 or a node3.
    family = re.compile(rf"{re.escape(names[source][:-1])}(?:\d+|[a-z])")
    if any(family.fullmatch(_bare(field)) for row in below for field in row):
        return None
    if weight is None and len(names) <= 3 and {source, target} == {0, 1}:
        weight = 2 if len(names) == 2 or 2 in _numeric_columns(below) else None
    return _Layout(source, target, weight, max(len(names), 3), rows_to_skip)


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
