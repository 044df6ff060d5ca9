"""Changes as Markdown, to paste into a pull request or release notes."""

import re
from collections.abc import Mapping

from ontopart.report.changes import Rows, heading_of, topic_names

# GitHub also takes @name for a mention, #1 for an issue, $ for mathematics and :name: for an emoji.
_MARKUP = re.compile(r"[\\`*_\[\]<>|~&$]|^[-+=#]|(?<=^\d)[.)]|(?<=\w):(?=\w+:)")
_REFERENCES = re.compile(r"([@#])(?=\w)")


def changes_as_markdown(title: str, summary: str, topics: Mapping[str, Mapping[str, Rows]]) -> str:
    """Return a document with a section for each topic, given its rows by their kind."""
    lines = [f"# {_plain(title)}", "", _plain(summary)]
    for name, rows_by_kind in zip(topic_names(topics), topics.values(), strict=True):
        lines += ["", f"## {_plain(name)} ({sum(map(len, rows_by_kind.values())):,})"]
        for kind, rows in rows_by_kind.items():
            lines += ["", f"### {heading_of(kind)}", ""]
            lines += (f"- {_plain(subject)}: {_plain(outcome)}" for subject, outcome in rows)
    return "\n".join(lines) + "\n"


def _plain(text: str) -> str:
    """Escape a line, so that it shows as it is."""
    escaped = _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))
    return _REFERENCES.sub(r"\1&#8203;", escaped)
