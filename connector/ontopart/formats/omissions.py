"""Telling the user what a reader left out or had to assume."""

import unicodedata
from collections import Counter
from collections.abc import Iterable

from ontopart.errors import warn

_LONGEST_EXAMPLE = 120


class Omissions:
    """One warning for each kind, with how many there are and where the first is."""

    def __init__(self, source: str) -> None:
        """Start with none, for a source that the warnings will name."""
        self._source, self._counts = source, Counter[str]()
        self._firsts: dict[str, tuple[int | None, str]] = {}

    def add(self, line: int | None, kind: str, example: str = "", count: int = 1) -> None:
        """Note an omission, whose `kind` is a plural such as "rows with no id are left out"."""
        self._counts[kind] += count
        self._firsts.setdefault(kind, (line, example))

    def tell(self) -> None:
        """Warn of each kind that was noted."""
        for kind, (line, example) in self._firsts.items():
            first = f" {example[:_LONGEST_EXAMPLE]!r}" if example else ""
            if line:
                first += f" on line {line}"
            warn(f"{self._source}: {kind}: {self._counts[kind]:,}. The first is{first}.")


def warn_of_lookalikes(source: str, names: Iterable[str], what: str) -> None:
    """Warn of the first two names that differ only in case, Unicode form or a last full stop."""
    first_spelling: dict[str, str] = {}
    for name in names:
        key = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        if (other := first_spelling.setdefault(key, name)) != name:
            warn(f"{source}: {other!r} and {name!r} look alike, but are two {what}.")
            return
