"""Telling the user what a reader left out or had to assume."""

import unicodedata
from collections import Counter
from collections.abc import Iterable

from ontopart.errors import warn


class Omissions:
    """One warning for each kind, with how many there are and where the first is."""

    def __init__(self, source: str) -> None:
        self._source, self._counts = source, Counter[str]()
        self._firsts: dict[str, tuple[int | None, str]] = {}

    def add(self, line: int | None, kind: str, example: str = "", count: int = 1) -> None:
        """`kind` is a sentence in the plural, such as "rows with no id are left out"."""
        self._counts[kind] += count
        self._firsts.setdefault(kind, (line, example))

    def tell(self) -> None:
        for kind, (line, example) in self._firsts.items():
            first = f" {example[:120]!r}" * bool(example) + f" on line {line}" * bool(line)
            warn(f"{self._source}: {kind}: {self._counts[kind]:,}. The first is{first}.")


def warn_of_lookalikes(source: str, names: Iterable[str], what: str) -> None:
    first_spelling: dict[str, str] = {}
    for name in names:
        key = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        if (other := first_spelling.setdefault(key, name)) != name:
            warn(f"{source}: {other!r} and {name!r} look alike, but are two {what}.")
            return
