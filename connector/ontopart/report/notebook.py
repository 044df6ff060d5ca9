"""A table and a picture, with no script, so that they show wherever a notebook is read."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from textwrap import shorten
from typing import TYPE_CHECKING, Any, NamedTuple

from scipy import sparse

from ontopart._util.colours import PALETTE, colours

if TYPE_CHECKING:
    from ontopart.partitions.partition import Partition

_ROWS, _DOTS = 10, 16
_WIDTH, _HEIGHT = 620, 340


class _Dot(NamedTuple):
    x: float
    y: float
    partition: "Partition"
    cluster: int


def partition_html(title: str, partition: "Partition") -> str:
    clusters, sizes = partition.cluster_graph, partition.clustering.sizes
    largest = (-sizes).argsort(kind="stable")[: max(_ROWS, _DOTS)].tolist()
    rows = [(clusters.ids[c], sizes[c], clusters.labels[c]) for c in largest[:_ROWS]]
    shown = largest[:_DOTS]
    angles = (2 * math.pi * (place + 0.5) / len(shown) for place in range(len(shown)))
    dots = [
        _Dot(110 * math.sin(angle), -150 * math.cos(angle), partition, cluster)
        for angle, cluster in zip(angles, shown, strict=True)
    ]
    ties = sparse.triu(clusters.adjacency[shown][:, shown], k=1).todok()
    return _view(title, ("cluster", "classes", "label"), rows, _picture(dots, dict(ties)))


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
