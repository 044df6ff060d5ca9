"""The page that shows how two partitions differ."""

from collections.abc import Collection, Mapping, Sequence
from html import escape
from importlib.resources import files
from string import Template

Rows = Sequence[tuple[str, str]]

# A list that is longer starts folded.
_OPEN_ROWS = 12
_NO_TOPICS = "A table holds no topics. --ontology FILE groups the changes by them."
_HEADINGS = {
    "added": "Classes added",
    "removed": "Classes removed",
    "moved": "Classes moved",
    "left": "Classes that left for another topic",
    "changed": "Clusters changed",
    "split": "Clusters split",
    "merged": "Clusters merged",
    "obsolete": "Obsoletions",
    "label": "Labels",
    "definition": "Definitions",
    "parents": "Parents",
    "relations": "Other relations",
    "synonyms": "Synonyms",
}


def heading_of(kind: str) -> str:
    """Return the heading of a list of changes of one kind."""
    return _HEADINGS[kind]


def topic_names(topics: Collection[str]) -> list[str]:
    """Return the heading of each topic. The topic "" stands for none."""
    return [topic or ("In no topic" if len(topics) > 1 else "All changes") for topic in topics]


def changes_page(title: str, summary: str, topics: Mapping[str, Mapping[str, Rows]]) -> str:
    """Return the page, given each topic's rows by their kind."""
    names = topic_names(topics)
    contents, sections = [], []
    for number, (name, rows_by_kind) in enumerate(
        zip(map(escape, names), topics.values(), strict=True)
    ):
        count = sum(map(len, rows_by_kind.values()))
        lists = "".join(_list(kind, rows) for kind, rows in rows_by_kind.items())
        contents.append(f'<li><a href="#topic-{number}">{name}</a> <span>{count:,}</span></li>')
        sections.append(f'<section id="topic-{number}"><h2>{name}</h2>{lists}</section>')
    page, style, script = (
        files(__package__).joinpath(file).read_text("utf-8")
        for file in ("changes.html", "page.css", "scripts/filter.js")
    )
    return Template(page).substitute(
        title=escape(title),
        summary=escape(summary),
        hint=_NO_TOPICS if list(topics) == [""] else "",
        style=style,
        script=script,
        contents="".join(contents) if len(topics) > 1 else "",
        sections="".join(sections),
    )


def _list(kind: str, rows: Rows) -> str:
    cells = "".join(
        f"<tr><td>{_breakable(subject)}</td><td>{_breakable(outcome)}</td></tr>"
        for subject, outcome in rows
    )
    state = " open" if len(rows) <= _OPEN_ROWS else ""
    return (
        f'<details class="{kind}"{state}>'
        f"<summary>{heading_of(kind)} <span>{len(rows):,}</span></summary>"
        f"<table><thead><tr><th>Name</th><th>Change</th></tr></thead>"
        f"<tbody>{cells}</tbody></table></details>"
    )


def _breakable(text: str) -> str:
    return escape(text).replace("_", "_<wbr>")
