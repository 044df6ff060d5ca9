"""A table and a picture, with no script, so that they show wherever a notebook is read."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from itertools import cycle
from textwrap import shorten
from typing import TYPE_CHECKING, Any, NamedTuple

from ontopart._util.colours import PALETTE, colours

if TYPE_CHECKING:
    from ontopart.partitions.partition import Partition
    from ontopart.partitions.topics.views import Topic, Topics

_ROWS, _DOTS, _TOPICS = 10, 16, 1000
_WIDTH, _HEIGHT = 620, 340


class _Dot(NamedTuple):
    x: float
    y: float
    partition: "Partition"
    cluster: int


def partition_html(title: str, partition: "Partition") -> str:
    return f"<b>{escape(title)}</b>{topics_html(partition.topics)}"


def topics_html(topics: "Topics") -> str:
    """A tree that unfolds, with a bar for each topic's size."""
    # Notebooks are saved with their output, so a large tree loses its lower levels.
    shown, level = set[int](), topics.top
    while level and len(shown) + len(level) <= _TOPICS:
        shown |= {topic.id for topic in level}
        level = [own for topic in level for own in topics.subtopics(topic)]
    largest = max(topic.size for topic in topics.top)

    def entry(topic: "Topic", colour: str) -> str:
        share = f"{100 * topic.size / largest:.0f}%"
        style = (
            "display:inline-block;width:5em;margin-right:.7em;text-align:right;"
            f"background:linear-gradient(to left,{colour} {share},transparent {share})"
        )
        line = f'<span style="{style}">{topic.size:,}</span>{escape(topic.label)}'
        inner = "".join(entry(own, colour) for own in topics.subtopics(topic) if own.id in shown)
        if not inner:
            return f'<div style="margin-left:1.06em">{line}</div>'
        summary = f'<summary style="display:list-item;cursor:pointer">{line}</summary>'
        return f'<details>{summary}<div style="margin-left:1.5em">{inner}</div></details>'

    entries = "".join(map(entry, topics.top, cycle(PALETTE)))
    return f'<div style="text-align:left">{entries}</div>'


def alignment_html(
    title: str,
    sides: Sequence["Partition"],
    rows: Sequence[Sequence[Any]],
    pairs: Counter[tuple[int, int]],
) -> str:
    """`pairs` counts the mappings between each two clusters."""
    strongest, dots, ties = pairs.most_common(_DOTS * 3 // 4), list[_Dot](), {}
    places: list[dict[int, int]] = [{}, {}]
    for ends, weight in strongest:
        for own, partition, cluster, x in zip(places, sides, ends, (-90, 90), strict=True):
            if cluster not in own:
                dots.append(_Dot(x, 27 * len(own) - 150, partition, cluster))
                own[cluster] = len(dots) - 1
        ties[places[0][ends[0]], places[1][ends[1]]] = float(weight)
    header = (sides[0].class_graph.name, sides[1].class_graph.name, "confidence", "evidence")
    return _view(title, header, rows[:_ROWS], _picture(dots, ties))


def _view(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]], picture: str) -> str:
    def row(tag: str, cells: Sequence[Any]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(c))}</{tag}>" for c in cells) + "</tr>"

    body = row("th", header) + "".join(row("td", cells) for cells in rows)
    style = "display:flex;flex-wrap:wrap;gap:24px;align-items:start"
    return f'<b>{escape(title)}</b><div style="{style}"><table>{body}</table>{picture}</div>'


def _picture(dots: Sequence[_Dot], ties: dict[tuple[int, int], float]) -> str:
    parts, strongest = [], max(ties.values(), default=1)
    for (a, b), weight in ties.items():
        path = "M{:.0f} {:.0f}L{:.0f} {:.0f}".format(*dots[a][:2], *dots[b][:2])
        parts.append(
            f'<path d="{path}" stroke="#aab" stroke-width="{1 + 4 * weight / strongest}"/>'
        )
    largest = max((dot.partition.clustering.sizes[dot.cluster] for dot in dots), default=1)
    shades = {
        partition: colours(partition.cluster_graph.adjacency)
        for partition in {dot.partition for dot in dots}
    }
    for x, y, partition, cluster in dots:
        radius = 4 + 9 * math.sqrt(partition.clustering.sizes[cluster] / largest)
        name = escape(
            shorten(partition.cluster_graph.labels[cluster].replace("_", " "), 30, placeholder="…")
        )
        parts.append(
            f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{radius:.1f}" '
            f'fill="{PALETTE[shades[partition][cluster]]}"/>'
            f'<text x="{x + math.copysign(16, x):.0f}" y="{y + 4:.0f}" fill="currentColor" '
            f'text-anchor="{"end" if x < 0 else "start"}">{name}</text>'
        )
    box = f"{-_WIDTH // 2} {-_HEIGHT // 2} {_WIDTH} {_HEIGHT}"
    return f'<svg width="{_WIDTH}" viewBox="{box}" font-size="12">{"".join(parts)}</svg>'
