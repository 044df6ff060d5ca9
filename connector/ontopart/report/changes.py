"""The page that shows how two partitions differ. It has no script."""

from collections.abc import Mapping, Sequence
from html import escape
from importlib.resources import files
from string import Template

Rows = Sequence[tuple[str, str]]

# A list that is longer starts folded.
_OPEN_ROWS = 12


def changes_page(title: str, summary: str, topics: Mapping[str, Mapping[str, Rows]]) -> str:
    """Return the page, given each topic's rows by their kind. The topic "" stands for none."""
    names = [topic or ("In no topic" if len(topics) > 1 else "All changes") for topic in topics]
    contents, sections = [], []
    for number, (name, rows_by_kind) in enumerate(
        zip(map(escape, names), topics.values(), strict=True)
    ):
        count = sum(map(len, rows_by_kind.values()))
        lists = "".join(_list(kind, rows) for kind, rows in rows_by_kind.items())
        contents.append(f'<li><a href="#topic-{number}">{name}</a> <span>{count:,}</span></li>')
        sections.append(f'<section id="topic-{number}"><h2>{name}</h2>{lists}</section>')
    page, style = (
        files(__package__).joinpath(file).read_text("utf-8")
        for file in ("changes.html", "page.css")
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
        f"<tr><td>{escape(subject)}</td><td>{escape(outcome)}</td></tr>"
        for subject, outcome in rows
    )
    state = " open" if len(rows) <= _OPEN_ROWS else ""
    return (
        f'<details class="{kind}"{state}>'
        f"<summary>{what} {kind} <span>{len(rows):,}</span></summary>"
        f"<table>{cells}</table></details>"
    )
