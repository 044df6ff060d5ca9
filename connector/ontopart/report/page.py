"""The report: data, style and script in one file."""

import base64
import gzip
import html
import json
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from ontopart._util.colours import PALETTE
from ontopart._util.files import saving_text

# In this order, and in one scope.
_SCRIPTS = (
    "elements model state search map topic cluster class tie verdicts sssom counterparts "
    "review main"
).split()


def save_page(
    path: Path,
    sides: Sequence[dict[str, Any]],
    details: Sequence[dict[str, Any]],
    review: dict[str, Any] | None = None,
) -> None:
    """Write the report of one partition, or of two with the `review` of their mappings.

    The `details` of each side are its classes' texts and links, which are compressed.
    """
    data = {"sides": sides, "palette": PALETTE}
    bulk = json.dumps({"sides": details, "review": review}, separators=(",", ":")).encode()
    page = Template(_read_asset("page.html")).substitute(
        title=html.escape(" and ".join(side["title"] for side in sides)),
        style=_read_asset("page.css"),
        # No label can then close the script element.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        details=base64.b64encode(gzip.compress(bulk, compresslevel=6, mtime=0)).decode(),
        script="".join(_read_asset(f"scripts/{name}.js") for name in _SCRIPTS),
    )
    with saving_text(path) as text:
        text.write(page)


def _read_asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")
