"""The report: data, style and script in one file."""

import html
import json
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from ontopart._util.colours import PALETTE
from ontopart._util.files import saving_text

# With more, the page would take a browser too long to open.
MOST_CLASSES = 500_000
_SCRIPTS = ("elements.js", "map.js", "panels.js", "counterparts.js", "review.js", "page.js")


def save_page(
    path: Path,
    sides: Sequence[dict[str, Any]],
    mappings: Sequence[Any] | None = None,
    review: dict[str, Any] | None = None,
) -> None:
    """Write the report of one partition, or of two with the mappings between them.

    Each of the `mappings` has the fields of ontopart.Mapping, and an item in the `review`.
    """
    data = {"sides": sides, "mappings": mappings, "review": review, "palette": PALETTE}
    page = Template(_read_asset("page.html")).substitute(
        title=html.escape(" and ".join(side["title"] for side in sides)),
        style=_read_asset("page.css"),
        # No label can then close the script element.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script="".join(map(_read_asset, _SCRIPTS)),
    )
    with saving_text(path) as text:
        text.write(page)


def _read_asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")
