"""The splitter of every table: from text as people save it to a header and rows."""

import csv
import io
import re
import unicodedata
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, takewhile
from typing import NamedTuple, Self

from ontopart.errors import SourceError
from ontopart.formats.omissions import Omissions
from ontopart.formats.source.documents import Document

NUMBER = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?")
# A word with a digit in it, a few capitals, or groups of digits as in 03 30 00.
CODE = re.compile(r"[^\s,]*\d[^\s,]*|[A-Z]{1,5}|[\d-]+(?: \d\d)+")
# A separator that no text has, so that each line is one cell.
_NO_MARK = "\x1f"
_MARKS = "\t;,|"
_SAMPLE_ROWS = 50
_TITLE_ROWS = 10
_SNIFFED_CHARACTERS = 65536
# A spreadsheet quotes a comment that holds the separator, and pads it to a row.
_COMMENT = re.compile(r'\s*(?:[#%]|```)|\s*"(?:[#%]\s|[#%](?:[^"]|"")*"[\s,;|]*$)')
_OPENING_COMMENTS = re.compile(rb"(?:#[^\n]*\n)*+")
_NOTHING = re.compile(r"(?!)")
_PROSE_BYTES = 4096
_BYTES_AT_ONCE = 1 << 18
# The default of 128 kB is less than a cell of KGX may hold.
csv.field_size_limit(max(csv.field_size_limit(), 1 << 30))


class QuoteError(SourceError):
    """A quotation mark is out of place."""


class Row(NamedTuple):
    """The cells of a row, and the line on which it starts."""

    line: int
    cells: list[str]
    """Its cells. Unless verbatim, they are stripped, and there is no empty one at the end."""


@dataclass(frozen=True)
class Delimited:
    """One way to split a text. With no `delimiter`, blanks separate the cells."""

    document: Document
    data: bytes
    """The text, in UTF-8."""
    delimiter: str | None
    has_quotes: bool = True
    comment: re.Pattern[str] = _COMMENT
    """What begins a line that is no row."""
    is_verbatim: bool = False
    """Whether cells keep their blanks and their Unicode form, as ids that we wrote must."""

    @classmethod
    def ways(cls, document: Document) -> list[Self]:
        """Return each way to split a document, with the likeliest first."""
        data = document.data
        if document.is_frame:
            return [cls(document, data, document.delimiter, comment=_NOTHING)]
        if hint := re.match(rb'"?sep=(.)"?\n', data):
            return [cls(document, b"\n" + data[hint.end() :], hint[1].decode())]
        if document.delimiter:
            return [cls(document, data, document.delimiter)]
        comments = _OPENING_COMMENTS.match(data)
        end = (comments.end() if comments else 0) + _SNIFFED_CHARACTERS
        start = data[:end].decode(errors="ignore")
        marks = dict.fromkeys([_delimiter(start), *filter(start.__contains__, _MARKS)])
        return [cls(document, data, mark) for mark in marks]

    def lines(self) -> Iterator[str]:
        """Yield the lines with their ends, decoding only a piece of a large text at a time."""
        start = 0
        while start < len(self.data):
            end = self.data.find(b"\n", start + _BYTES_AT_ONCE) + 1 or len(self.data)
            text = self.data[start:end].decode()
            # macOS writes é as two code points, and other systems as one.
            text = text if self.is_verbatim else unicodedata.normalize("NFC", text)
            yield from io.StringIO(text if self.delimiter else text.replace("\t", " "))
            start = end

    def without_quotes(self) -> Self:
        """Return this way with quotation marks taken as ordinary characters."""
        return replace(self, has_quotes=False)

    def by_lines(self) -> Self:
        """Return the way in which each line is one cell."""
        return replace(self, delimiter=_NO_MARK)

    @property
    def is_prose(self) -> bool:
        """Whether commas split it that all have blanks after them, as those in names do."""
        return self.delimiter == "," and not re.search(rb",\S", self.data[:_PROSE_BYTES])

    def by_leading_codes(self) -> Self | None:
        """Return the way in which blanks part only the codes that begin each line from its text.

        Text that is padded to begin at one place in all lines is a cell of its own too.
        """
        lines = ["".join(row.cells) for row in self.by_lines().without_quotes().sample]
        columns = zip(*(line.split()[:-1] for line in lines if " " in line), strict=False)
        count = len(list(takewhile(lambda words: mostly(map(CODE.fullmatch, words)), columns)))
        if not count or self.document.delimiter:
            return None
        starts = Counter(gap.end() for line in lines for gap in re.finditer(r"  (?=\S)", line))
        cut = max((place for place, uses in starts.items() if 2 * uses > len(lines)), default=0)

        def mark_cells(line: str) -> str:
            if self.comment.match(line):
                return line
            if len(line[:cut].split()) > count and line[cut - 1 : cut] == " ":
                return _NO_MARK.join([*line[:cut].split(maxsplit=count), line[cut:]])
            return _NO_MARK.join(line.split(maxsplit=count))

        data = "\n".join(map(mark_cells, self.data.decode().split("\n"))).encode()
        return replace(self, data=data, delimiter=_NO_MARK, has_quotes=False)

    def rows(self, comments: list[Row] | None = None) -> Iterator[Row]:
        """Yield the rows that are not blank, and add any comments to that list, split like rows."""
        line = last = 0

        def lines() -> Iterator[str]:
            nonlocal last
            for last, content in enumerate(self.lines(), 1):
                # A quoted cell may run over lines, and those are never comments.
                if last == line + 1 and self._is_comment(content):
                    if comments is not None:
                        cells = [cell.strip().strip('"') for cell in content.split(self.delimiter)]
                        comments.append(Row(last, _trim(cells)))
                    content = "\n"
                yield content

        try:
            for cells in self._split(lines()):
                start, line = line + 1, last
                cells = cells if self.is_verbatim else _trim([cell.strip() for cell in cells])
                if any(map(str.strip, cells)):
                    yield Row(start, cells)
        except csv.Error as error:
            problem = f"a quotation mark is out of place ({error})"
            raise QuoteError.at(self.document.name, line + 1, problem) from None

    def _is_comment(self, line: str) -> bool:
        # The mark may head a column of row numbers, before a heading that runs over lines.
        is_open_header = line.startswith(f"#{self.delimiter}") and line.count('"') % 2
        return bool(self.comment.match(line)) and not is_open_header

    def _split(self, lines: Iterator[str]) -> Iterator[list[str]]:
        if not self.has_quotes:
            return (line.rstrip("\n").split(self.delimiter) for line in lines)
        mark = self.delimiter or " "
        return csv.reader(lines, delimiter=mark, skipinitialspace=not self.is_verbatim, strict=True)

    def lenient(self) -> Self:
        """Return this way, in which no quotation mark quotes if one is out of place."""
        return self.without_quotes() if b'"' not in self.data or self.has_stray_quotes else self

    @cached_property
    def has_stray_quotes(self) -> bool:
        """Whether a quotation mark is out of place."""
        try:
            deque(self.rows() if b'"' in self.data else (), maxlen=0)
        except QuoteError:
            return True
        return False

    @cached_property
    def _start(self) -> tuple[list[Row], list[Row]]:
        rows, comments = list[Row](), list[Row]()
        with suppress(QuoteError):
            rows += islice(self.rows(comments), _SAMPLE_ROWS)
        return rows, comments

    @property
    def sample(self) -> list[Row]:
        """The first rows."""
        return self._start[0]

    def headers(self) -> Iterator["Table"]:
        """Yield a table for each row that could be the header: near the top, or a comment there."""
        rows, comments = self._start
        widest = max((len(row.cells) for row in rows), default=0)
        wide = [row for row in rows[:_TITLE_ROWS] if len(row.cells) > 1]
        for line, cells in [
            comment for comment in comments if rows and comment < (wide or rows)[0]
        ][-1:]:
            if cells[0].strip("#% "):
                cells = [cells[0].lstrip("#% "), *cells[1:]]
            elif len(cells) != widest:  # Otherwise the mark heads a column of row numbers.
                cells = cells[1:]
            # Between blanks, any sentence would pass for one.
            if len(cells) == widest or (self.delimiter and len(cells) > 1):
                yield Table(self, line, cells)
        for row in wide:
            others = {cell for other in rows if other.cells != row.cells for cell in other.cells}
            if row is wide[0] or others.isdisjoint(filter(None, row.cells)):
                yield Table(self, *row)


@dataclass(frozen=True)
class Table:
    """The rows below a header."""

    text: Delimited
    line: int = 0
    """The header's line, or 0 if it has none."""
    headings: list[str] = field(default_factory=list)
    needs_every_cell: bool = False
    """Whether a short row is an error, as it shows that a file of ours was cut off."""

    @property
    def document(self) -> Document:
        """The document that it is in."""
        return self.text.document

    @property
    def names(self) -> list[str]:
        """Its headings in lower case, without spaces and punctuation."""
        return list(map(bare, self.headings))

    @property
    def body(self) -> list[Row]:
        """Its first rows."""
        return [row for row in self.text.sample if row.line > self.line]

    @property
    def sample(self) -> list[list[str]]:
        """The cells of its first rows."""
        return [row.cells for row in self.body]

    @property
    def width(self) -> int:
        """How many columns its header and its first rows have."""
        return max([len(self.headings), *map(len, self.sample)])

    @property
    def blank_last_headings(self) -> int:
        """How many columns at the end have only a separator in the header."""
        header = next(islice(self.text.lines(), self.line - 1, None), "") if self.line else ""
        return len(header.rstrip("\n")) - len(header.rstrip(f"\n{self.text.delimiter or ''}"))

    def heading_of(self, place: int) -> str:
        """Return a column's heading, or its number from 1 if it has none."""
        return "".join(self.headings[place : place + 1]) or str(place + 1)

    def place_of(self, heading: str) -> int | None:
        """Return the place of the column that a user names by its heading or its number."""
        for names, name in ((self.headings, heading), (self.names, bare(heading))):
            if name and name in names:
                return names.index(name)
        is_number = re.fullmatch(r"[1-9]\d{0,3}", heading) and int(heading) <= self.width
        return int(heading) - 1 if is_number else None

    def tolerant(self) -> "Table":
        """Return the table without quoting, if it has tabs and a stray quotation mark.

        Tools that write tabs rarely mean anything by one.
        """
        if self.text.delimiter == "\t" and self.text.has_stray_quotes:
            return replace(self, text=self.text.without_quotes())
        return self

    def rows(
        self,
        omissions: Omissions,
        width: int = 0,
        comments: list[Row] | None = None,
        titles: int = 0,
    ) -> Iterator[Row]:
        """Yield the rows, each with a cell for each heading, or `width` of them.

        Without a list for the `comments`, those that look like rows count as omissions. So do
        those above the header, but for so many `titles`.
        """
        width = max(width, len(self.headings))
        allowed = max(width, len(self.headings) + self.blank_last_headings)
        found_comments = list[Row]() if comments is None else comments
        for line, cells in self.text.rows(found_comments):
            if line <= self.line:
                is_like_a_row = line < self.line and len(cells) >= min(len(self.headings), 3)
                if is_like_a_row and (titles := titles - 1) < 0:
                    omissions.add(line, f"rows above the header on line {self.line} are left out")
            elif cells == self.headings:
                omissions.add(line, "rows that repeat the header are left out")
            elif len(cells) == width:
                yield Row(line, cells)
            else:
                yield self._fit_row(Row(line, cells), width, allowed, omissions)
        for line, cells in found_comments if comments is None else ():
            if line > self.line and len(cells) > 1 and self.text.delimiter:
                omissions.add(line, "rows that begin with # or % are comments, and left out")

    def _fit_row(self, row: Row, width: int, allowed: int, omissions: Omissions) -> Row:
        """Pad a row to a width, or cut off the cells that are `allowed` beyond it."""
        line, cells = row
        if self.needs_every_cell and len(cells) < width:
            problem = f"this row has {len(cells)} cells, and line {self.line} has {width}"
            raise self.document.error(line, problem)
        if any(cells[allowed:]):
            problem = f"expected {width} fields, not {len(cells)}"
            raise self.document.error(line, f"{problem}. Quote names that hold the separator")
        if any(cells[width:]):
            omissions.add(line, "cells with no heading are left out", cells[-1])
        return Row(line, cells[:width] + [""] * (width - len(cells)))


def bare(name: str) -> str:
    """Reduce a heading, so that "Parent ID", "parent_id" and "parentId" are one."""
    return re.sub(r"^(?:col|dwc|owl|rdfs|skos):|\(separator=.*\)$|[\W_]", "", name.lower())


def mostly(tests: Iterable[object]) -> bool:
    """Tell whether there are tests, and nine in ten hold. Real files have notes and slips."""
    results = list(map(bool, tests))
    return 10 * sum(results) >= 9 * len(results) > 0


def _trim(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _delimiter(text: str) -> str | None:
    """Return the separator that most of the first lines have outside quotes, or None."""
    # A quoted cell may run over many lines, which have no separator.
    text = re.sub(r'(?<=[,;\t])"[^"]*\n[^"]*"(?=[,;\t\n])', "x", text)
    lines = [line for line in text.split("\n") if line.strip() and not _COMMENT.match(line)]
    lines = [re.sub(r'"[^"]*"|\{.*\}\s*$', "x", line).strip() for line in lines[:_SAMPLE_ROWS]]
    rows = [line for line in lines if re.search(r"[\s;,|]", line)]
    # "a b 0,5" has a decimal comma, not a separator.
    if 2 * sum(bool(re.fullmatch(r"[^\s;,]+ +[^\s;,]+ +\d+,\d+", row)) for row in rows) > len(rows):
        return None
    return next((mark for mark in _MARKS if 2 * sum(mark in row for row in rows) > len(rows)), None)
