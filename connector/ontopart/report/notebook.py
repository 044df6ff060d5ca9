"""A table and a picture, with no script, so that they show wherever a notebook is read."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from itertools import cycle
from textwrap import shorten
from typing import Any, NamedTuple

from ontopart._util.colours import PALETTE, choose_colours

_MOST_ROWS = 10
_MOST_TABLE_ROWS = 30
# The picture's measures, in pixels. Its origin is at its centre.
_WIDTH, _HEIGHT = 620, 340
_COLUMN_XS = (-90, 90)
_FIRST_Y, _ROW_HEIGHT = -150, 27
_LEAST_RADIUS, _EXTRA_RADIUS = 4, 9
_LABEL_OFFSET, _LONGEST_LABEL = 16, 30
# As many as fit the height, should no two of them share a cluster.
_MOST_TIES = 12


class TopicEntry(NamedTuple):
    """A line in the tree of topics."""

    label: str
    size: int
    subtopics: list["TopicEntry"]


class MatchedSide(NamedTuple):
    """One of two matched ontologies, with its clusters by number."""

    name: str
    cluster_labels: Sequence[str]
    cluster_sizes: Sequence[int]
    between_clusters: Any


class _Dot(NamedTuple):
    x: float
    y: float
    label: str
    size: int
    colour: str


def topics_html(topics: Sequence[TopicEntry], title: str = "") -> str:
    """Return a tree that unfolds, with a bar for each topic's size."""
    largest = max(topic.size for topic in topics)

    def entry(topic: TopicEntry, colour: str) -> str:
        share = f"{100 * topic.size / largest:.0f}%"
        style = (
            "display:inline-block;width:5em;margin-right:.7em;text-align:right;"
            f"background:linear-gradient(to left,{colour} {share},transparent {share})"
        )
        line = f'<span style="{style}">{topic.size:,}</span>{escape(topic.label)}'
        if not topic.subtopics:
            return f'<div style="margin-left:1.06em">{line}</div>'
        inner = "".join(entry(subtopic, colour) for subtopic in topic.subtopics)
        summary = f'<summary style="display:list-item;cursor:pointer">{line}</summary>'
        return f'<details>{summary}<div style="margin-left:1.5em">{inner}</div></details>'

    heading = f"<b>{escape(title)}</b>" if title else ""
    entries = "".join(map(entry, topics, cycle(PALETTE)))
    return f'{heading}<div style="text-align:left">{entries}</div>'


def alignment_html(
    title: str,
    sides: Sequence[MatchedSide],
    rows: Sequence[Sequence[Any]],
    pairs: Counter[tuple[int, int]],
) -> str:
    """Return the first mappings, and a picture of the `pairs` of clusters that share most."""
    strongest = dict(pairs.most_common(_MOST_TIES))
    left = _place_dots(sides[0], (source for source, _ in strongest), _COLUMN_XS[0])
    right = _place_dots(sides[1], (target for _, target in strongest), _COLUMN_XS[1])
    ties = {(left[source], right[target]): count for (source, target), count in strongest.items()}
    picture = _draw([*left.values(), *right.values()], ties)
    header = (sides[0].name, sides[1].name, "confidence", "evidence")
    body = _table_row("th", header) + "".join(_table_row("td", row) for row in rows[:_MOST_ROWS])
    style = "display:flex;flex-wrap:wrap;gap:24px;align-items:start"
    return f'<b>{escape(title)}</b><div style="{style}"><table>{body}</table>{picture}</div>'


def table_html(title: str, header: Sequence[str], rows: Sequence[Sequence[Any]]) -> str:
    """Return the first rows of a table, with a count of the others."""

    def shown(cell: Any) -> Any:
        return f"{cell:.3g}" if isinstance(cell, float) else "" if cell is None else cell

    body = "".join(_table_row("td", list(map(shown, row))) for row in rows[:_MOST_TABLE_ROWS])
    more = len(rows) - _MOST_TABLE_ROWS
    rest = f"<p>And {more:,} more rows, which to_pandas() has.</p>" if more > 0 else ""
    return f"<b>{escape(title)}</b><table>{_table_row('th', header)}{body}</table>{rest}"


def _table_row(tag: str, cells: Sequence[Any]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"


def _place_dots(side: MatchedSide, clusters: Iterable[int], x: float) -> dict[int, _Dot]:
    """Give each of the clusters a dot in one column."""
    colours = choose_colours(side.between_clusters)
    return {
        cluster: _Dot(
            x=x,
            y=_FIRST_Y + row * _ROW_HEIGHT,
            label=side.cluster_labels[cluster].replace("_", " "),
            size=side.cluster_sizes[cluster],
            colour=PALETTE[colours[cluster]],
        )
        for row, cluster in enumerate(dict.fromkeys(clusters))
    }


def _draw(dots: Sequence[_Dot], ties: dict[tuple[_Dot, _Dot], int]) -> str:
    shapes, strongest = [], max(ties.values(), default=1)
    for (start, end), count in ties.items():
        path = f"M{start.x:.0f} {start.y:.0f}L{end.x:.0f} {end.y:.0f}"
        shapes.append(
            f'<path d="{path}" stroke="#aab" stroke-width="{1 + 4 * count / strongest}"/>'
        )
    largest = max((dot.size for dot in dots), default=1)
    for dot in dots:
        radius = _LEAST_RADIUS + _EXTRA_RADIUS * math.sqrt(dot.size / largest)
        name = escape(shorten(dot.label, _LONGEST_LABEL, placeholder="…"))
        label_x = dot.x + math.copysign(_LABEL_OFFSET, dot.x)
        shapes.append(
            f'<circle cx="{dot.x:.0f}" cy="{dot.y:.0f}" r="{radius:.1f}" fill="{dot.colour}"/>'
            f'<text x="{label_x:.0f}" y="{dot.y + 4:.0f}" fill="currentColor" '
            f'text-anchor="{"end" if dot.x < 0 else "start"}">{name}</text>'
        )
    box = f"{-_WIDTH // 2} {-_HEIGHT // 2} {_WIDTH} {_HEIGHT}"
    return f'<svg width="{_WIDTH}" viewBox="{box}" font-size="12">{"".join(shapes)}</svg>'
