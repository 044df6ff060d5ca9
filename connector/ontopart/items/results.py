"""What the jobs on items return: rows that print, save, and show as a table in a notebook."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeVar, overload

from ontopart._util.tables import one_line, save_table_or_json
from ontopart.partitions.writers import as_data_frame
from ontopart.report.notebook import table_html

if TYPE_CHECKING:
    import pandas

# The false discovery rate up to which a topic is printed as over-represented.
_SIGNIFICANT = 0.05
_SHARED_SHOWN = 4


class TopicCount(NamedTuple):
    """The items of one topic. The last five fields are None unless a subset was given."""

    topic: int
    """The topic's id. A chosen head that is too small for a topic is numbered after them all."""
    parent: int | None
    label: str
    head: str | None
    items: int
    subset_items: int | None
    expected: float | None
    """How many of the subset's items it would have by chance."""
    fold: float | None
    """`subset_items` over `expected`, or 0 for a topic with no item."""
    p: float | None
    """The chance of at least so many, by the hypergeometric distribution."""
    q: float | None
    """`p` after the Benjamini-Hochberg correction for all the rows."""


class SimilarItem(NamedTuple):
    """An item that resembles a query."""

    query: str
    rank: int
    """Its place in the ranking, counted from 1."""
    item: str
    score: float
    label: str
    """The item's name, or else its id."""
    shared: list[str]
    """The terms, clusters and topics that the two have in common, the rarest first."""


Row = TypeVar("Row", TopicCount, SimilarItem)


class _Rows(Sequence[Row]):
    _KEY: ClassVar[str]
    """What the rows are called in JSON."""

    def __init__(self, rows: list[Row], fields: Sequence[str], figures: dict[str, int]) -> None:
        self._rows: list[Row] = rows
        self._fields, self._saved_fields, self._figures = fields, fields, figures

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        return self._rows[index]

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def columns(self) -> dict[str, list[Any]]:
        """The table of `save`, as lists."""
        return self._columns(self._saved_fields)

    def summary(self) -> dict[str, Any]:
        """Return the rows and the number of `items`, as the shell prints them with --json.

        Examples:
            >>> counts.summary()["items"]
            14
        """
        rows = [{field: getattr(row, field) for field in self._fields} for row in self._rows]
        return self._figures | {self._KEY: rows}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the table, or the summary.

        Args:
            path: Ends in .tsv, .csv or .json.

        Raises:
            OutputError: The suffix is another, or the file cannot be written.

        Examples:
            >>> counts.save("counts.tsv")
        """
        save_table_or_json(Path(path), lambda: self.columns, self.summary)

    def to_pandas(self) -> "pandas.DataFrame":
        """Return the rows as a DataFrame.

        Raises:
            OutputError: pandas is not installed.

        Examples:
            >>> list(counts.to_pandas())
            ['topic', 'parent', 'label', 'head', 'items']
        """
        frame = as_data_frame(self._columns(self._fields))
        # Or pandas would turn the ids into floats, since the top level has none.
        return frame.astype({"parent": "Int64"}) if "parent" in frame else frame

    def _columns(self, fields: Sequence[str]) -> dict[str, list[Any]]:
        return {field: [getattr(row, field) for row in self._rows] for field in fields}


class Rollup(_Rows[TopicCount]):
    """The distinct items of each topic, level by level. Printing it shows what matters most.

    Examples:
        >>> counts = ontopart.rollup("examples/instruments.ttl", "examples/ensembles.tsv")
        >>> counts
        <Rollup of 14 items in 5 topics>
        >>> counts[0].label, counts[0].items
        ('wind instrument', 10)
    """

    _KEY = "topics"

    def __init__(
        self, rows: list[TopicCount], figures: dict[str, int], draw: Callable[[Path], None]
    ) -> None:
        """Wrap rows, their totals, and what writes their page. `ontopart.rollup` makes one."""
        fields = TopicCount._fields
        plain = fields[: fields.index("subset_items")]
        super().__init__(rows, fields if "subset_items" in figures else plain, figures)
        self._draw = draw

    def __repr__(self) -> str:
        return f"<Rollup of {self._figures['items']:,} items in {len(self):,} topics>"

    def __str__(self) -> str:
        has_subset = "subset_items" in self._figures
        return "\n".join(self._over_represented_lines() if has_subset else self._tree_lines())

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the partition's page, sized by items and coloured by any over-representation.

        Args:
            path: Where to write it.

        Raises:
            OutputError: The file cannot be written.

        Examples:
            >>> counts.report("ensembles.html")
        """
        self._draw(Path(path))

    def _by_p(self) -> list[TopicCount]:
        return sorted(self, key=lambda row: (row.p, -(row.fold or 0)))

    def _tree_lines(self) -> Iterator[str]:
        below = defaultdict(list)
        for row in sorted(self, key=lambda row: (row.items, -row.topic)):
            below[row.parent].append(row)
        total = f"{self._figures['items']:,}"
        yield f"{total}  items in all"
        waiting = [(row, "  ") for row in below[None]]
        while waiting:
            row, indent = waiting.pop()
            yield f"{row.items:>{len(total)},}{indent}{one_line(row.label)}"
            waiting += ((inner, indent + "  ") for inner in below[row.topic])

    def _over_represented_lines(self) -> Iterator[str]:
        rows = [row for row in self._by_p() if row.q is not None and row.q <= _SIGNIFICANT]
        yield (
            f"Topics that are over-represented in {self._figures['subset_items']:,} of "
            f"{self._figures['items']:,} items, at q up to {_SIGNIFICANT}: {len(rows) or 'none'}"
        )
        if rows:
            yield f"\n{'subset':>7} {'all':>7} {'fold':>6} {'q':>8}  topic"
        for row in rows:
            figures = f"{row.subset_items:>7,} {row.items:>7,} {row.fold:>6.1f} {row.q:>8.2g}"
            yield f"{figures}  {one_line(row.label)}"

    def _repr_html_(self) -> str:
        has_subset = "subset_items" in self._figures
        rows = self._by_p() if has_subset else sorted(self, key=lambda row: -row.items)
        fields = [field for field in self._fields if field != "head"]
        cells = [[getattr(row, field) for field in fields] for row in rows]
        return table_html(repr(self).strip("<>"), fields, cells)


class Ranking(_Rows[SimilarItem]):
    """The items that resemble each query, the best first. Printing it shows what they share.

    Examples:
        >>> files = "examples/instruments.ttl", "examples/ensembles.tsv"
        >>> ranking = ontopart.similar(*files, ["cornet", "tuba"], top=1)
        >>> ranking[0].item, ranking[0].shared
        ('Dixieland band', ['cornet', 'tuba'])
    """

    _KEY = "results"

    def __init__(self, rows: list[SimilarItem], figures: dict[str, int]) -> None:
        """Wrap rows and their totals. `ontopart.similar` makes one."""
        super().__init__(rows, SimilarItem._fields, figures)
        self._saved_fields = ("query", "rank", "item", "score")

    def __repr__(self) -> str:
        queries = self._figures["queries"]
        return (
            f"<Ranking of {self._figures['items']:,} items for "
            f"{queries:,} {'query' if queries == 1 else 'queries'}>"
        )

    def __str__(self) -> str:
        blocks = []
        for query, rows in groupby(self, key=lambda row: row.query):
            lines = [one_line(query)]
            for row in rows:
                name = row.item if row.label == row.item else f"{row.item}  {row.label}"
                lines.append(f"{row.rank:>4} {row.score:>7.2f}  {one_line(name)}")
                lines.append(f"{'':>16}{one_line(_list_briefly(row.shared))}")
            blocks.append("\n".join(lines))
        return "\n\n".join(blocks) or "No item has a term, a cluster or a topic in common."

    def _repr_html_(self) -> str:
        cells = [[*row[:-1], _list_briefly(row.shared)] for row in self]
        return table_html(repr(self).strip("<>"), self._fields, cells)


def _list_briefly(names: list[str]) -> str:
    more = len(names) - _SHARED_SHOWN
    return "; ".join(names[:_SHARED_SHOWN]) + (f"; and {more:,} more" if more > 0 else "")
