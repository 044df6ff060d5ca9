"""The page that shows how two partitions differ. It has no script."""

from collections.abc import Mapping, Sequence
from html import escape
from importlib.resources import files
from string import Template

Rows = Sequence[tuple[str, str]]

# A list that is longer starts folded.
_OPEN_ROWS = 12


def changes_page(title: str, summary: str, topics: Mapping[str, Mapping[str, Rows]]) -> str:
    """`topics` gives each topic's rows by their kind. What is in no topic is under ""."""
    names = [topic or ("In no topic" if len(topics) > 1 else "All changes") for topic in topics]
    contents, sections = [], []
    for number, (name, own) in enumerate(zip(map(escape, names), topics.values(), strict=True)):
        count, lists = sum(map(len, own.values())), "".join(map(_list, own, own.values()))
        contents.append(f'<li><a href="#topic-{number}">{name}</a> <span>{count:,}</span></li>')
        sections.append(f'<section id="topic-{number}"><h2>{name}</h2>{lists}</section>')
    page, style = (
        files(__package__).joinpath(n).read_text("utf-8") for n in ("changes.html", "page.css")
    )
    return Template(page).substitute(
        title=escape(title),
        summary=escape(summary[0].upper() + summary[1:]),
        style=style,
        contents="".join(contents) if len(topics) > 1 else "",
        sections="".join(sections),
    )


def _list(kind: str, rows: Rows) -> str:
    what = "Classes" if kind in ("added", "removed", "moved") else "Clusters"
    cells = "".join(
        f"<tr><td>{escape(one)}</td><td>{escape(other)}</td></tr>" for one, other in rows
    )
    return (
        f'<details class="{kind}"{" open" * (len(rows) <= _OPEN_ROWS)}>'
        f"<summary>{what} {kind} <span>{len(rows):,}</span></summary>"
        f"<table>{cells}</table></details>"
    )
