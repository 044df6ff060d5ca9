"""What the columns of a table hold, as evidence of its layout where the headings give none."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import islice, product, zip_longest

from ontopart.formats.tables.delimited import CODE, Delimited, QuoteError, Table, mostly

# By case, since Na is sodium.
GAPS = frozenset(["", *"- na NA n/a N/A nan NaN null NULL".split()])
# All of ICD-10-CM, and still a fraction of a second.
_MOST_ROWS = 100_000
_MOST_COLUMNS = 40
LONGEST_NAME = 200
_LONGEST_CHAIN = 20
_WORD = re.compile(r"[^\W\d_]{3}|[^\x00-\u024f]")
_PLAIN_CODE = re.compile(r"[A-Z]?[\d.-]*\d")
# As a word of its own, since "lipid" is no heading.
_USUAL_HEADING = re.compile(
    r"(?:^|[\W_]|(?<=[a-z])(?=[A-Z]))"
    r"(?i:id|iri|uri|code|name|label|title|description|term|class|category|level|path|parent)s?$"
)
PATH_HEADING = re.compile(r"\w*(?:path|lineage|breadcrumbs?|hierarchy|taxonomy)")


class Column:
    """The cells of one column, in the order of the rows."""

    def __init__(self, cells: Sequence[str]) -> None:
        self.cells = cells
        self.values = set(cells) - GAPS
        """Its distinct cells, without those that stand for nothing."""

    @cached_property
    def has_codes(self) -> bool:
        """Whether it holds codes or numbers, perhaps below a title or above a note."""
        return 4 * sum(map(bool, map(CODE.fullmatch, self.values))) > 3 * len(self.values)

    @cached_property
    def has_names(self) -> bool:
        """Whether it holds words, and no paragraphs."""
        worded = sum(len(each) <= LONGEST_NAME and bool(_WORD.search(each)) for each in self.values)
        return not self.has_codes and 2 * worded > len(self.values)

    @property
    def is_varied(self) -> bool:
        """Whether most rows have a value of their own, as they have a name."""
        return 2 * len(self.values) > len(self.cells)

    @property
    def is_filled(self) -> bool:
        """Whether most rows have a cell in it, unlike in a column of notes."""
        return 2 * self.cells.count("") < len(self.cells)

    @property
    def has_repeats(self) -> bool:
        """Whether any value stands in two rows."""
        return sum(cell not in GAPS for cell in self.cells) > len(self.values)

    def is_linked_to(self, other: "Column") -> bool:
        """Tell whether names recur in another column and in other rows, as the ends of edges do."""
        pairs = zip(self.cells, other.cells, strict=True)
        edges = {(start, end) for start, end in pairs if start and end and start != end}
        starts, ends = {start for start, _ in edges}, {end for _, end in edges}
        # Counts and flags share a value or two by chance.
        is_shared = 5 * len(starts & ends) >= min(len(starts), len(ends))
        return is_shared and 2 * len(edges) > len(self.cells)

    def determines(self, other: "Column") -> bool:
        """Tell whether rows that agree in this column agree in the other too."""
        found: dict[str, list[int]] = {}
        for (cell, beside), rows in Counter(zip(self.cells, other.cells, strict=True)).items():
            if cell not in GAPS and beside not in GAPS:
                found.setdefault(cell, []).append(rows)
        # One value, such as "rest of the world", may stand in most of the rows.
        do_rows_agree = 5 * sum(map(max, found.values())) >= 4 * sum(map(sum, found.values()))
        return do_rows_agree and mostly(len(besides) == 1 for besides in found.values())


def read_contents(table: Table) -> list[Column]:
    """Return the columns of a table's first rows, as many as show its layout."""
    rows: list[list[str]] = []
    with suppress(QuoteError):  # The reader will name it.
        below = (row.cells for row in table.tolerant().text.rows() if row.line > table.line)
        rows += (cells[:_MOST_COLUMNS] for cells in islice(below, _MOST_ROWS))
    columns = list(zip_longest(*rows, fillvalue=""))
    columns += [("",) * len(rows)] * (table.width - len(columns))
    return list(map(Column, columns))


def guess_header(text: Delimited) -> Table:
    """Return a text's rows below any header that shows by its words, or by standing over codes."""
    whole = Table(text)
    headers = (table for table in text.headers() if len(table.headings) + 1 >= whole.width)
    table = Table(text, *text.sample[0]) if whole.width == 1 else next(headers, whole)
    below = map(Column, zip_longest(*table.sample, fillvalue=""))
    pairs = [(name, column) for name, column in zip(table.headings, below, strict=False) if name]
    over_codes = sum(column.has_codes and not _is_among(name, column) for name, column in pairs)
    is_like_a_row = any(_PLAIN_CODE.fullmatch(name) or name in each.values for name, each in pairs)
    # A heading may be a year, or EU above the members of the EU, if others outweigh it.
    if is_like_a_row and over_codes < 2:
        return whole
    return table if over_codes or has_usual_heading(table) else whole


def _is_among(name: str, codes: Column) -> bool:
    """Tell whether a name is a code like those below it. WBS only heads codes, and A may be one."""
    if name.isalpha() and name[1:] and not any(code[0].isalpha() for code in codes.values):
        return False
    return bool(CODE.fullmatch(name))


def has_usual_heading(table: Table) -> bool:
    """Tell whether any of a table's headings is a word that heads columns, such as id or name."""
    return any(map(_USUAL_HEADING.search, table.headings))


def find_references(columns: list[Column], among: Iterable[int]) -> tuple[int, int] | None:
    """Find a column of ids, and one `among` those places that names the parents of their rows."""
    # A column of parents may name much of the ids' column in turn, but has fewer values.
    by_size = sorted(range(len(columns)), key=lambda place: -len(columns[place].values))
    for ids, parents in product(by_size, among):
        above, keys = columns[parents], columns[ids]
        shared = len(above.values & keys.values)
        if ids == parents or 2 * shared < len(above.values) or not (shared and keys.is_varied):
            continue
        # Two series of numbers overlap by chance, but in a hierarchy some class has two children.
        if len(above.values) > _LONGEST_CHAIN and not above.has_repeats:
            continue
        pairs = zip(keys.cells, above.cells, strict=True)
        parent_of = {key: [each] for key, each in pairs if each != key and each in keys.values}
        with suppress(CycleError):
            TopologicalSorter(parent_of).prepare()
            if 2 * len(parent_of) >= len(keys.values):
                return ids, parents
    return None
