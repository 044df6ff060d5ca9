"""The lines and values of an OBO flat file, read a column at a time."""

import re
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import Indices, Mask, Strings, mask, patched

# For Arrow's regular expressions, whose \s is ASCII alone.
_BLANK = r"\s\p{Z}"
_ID = rf"[^{_BLANK}!{{][^{_BLANK}!]*"
_QUOTED = r'^"(?P<text>(?:[^"\\]|\\.)*)"'
_TRAILER = re.compile(r"(?:\s\{\s*[^\s={}]+\s*=[^{}]*\})?\s*(?:(?<=\s)!.*)?$")
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}


class BadLineError(ValueError):
    def __init__(self, line: int, problem: str) -> None:
        super().__init__(problem)
        self.line = line


class Values(NamedTuple):
    """Some lines of a file: what follows the tag, and where each is."""

    texts: Strings
    lines: Indices
    stanzas: Indices

    def where(self, chosen: Mask) -> "Values":
        return Values(self.texts.filter(chosen), self.lines[chosen], self.stanzas[chosen])

    def matching(self, pattern: str) -> Mask:
        return mask(pc.match_substring_regex(self.texts, pattern))

    def require(self, is_valid: Mask, expected: str) -> None:
        if not is_valid.all():
            row = np.argmin(is_valid)
            problem = f"expected {expected}, not {self.texts[row].as_py()[:60]!r}"
            raise BadLineError(int(self.lines[row]), problem)

    def first_id(self) -> Strings:
        return self._captured(rf"^(?P<id>{_ID})", "an id")[0]

    def two_ids(self) -> list[Strings]:
        return self._captured(rf"^(?P<one>{_ID})[{_BLANK}]+(?P<other>{_ID})", "two ids")

    def has_two_ids(self) -> Mask:
        return self.matching(rf"^[^{_BLANK}]+[{_BLANK}]+[^{_BLANK}!{{]")

    def quoted(self) -> list[Strings]:
        """The quoted text that each begins with, and the word after it."""
        return self._captured(rf"{_QUOTED}\s*(?P<word>\w*)", "text in double quotes")

    def check_quotes(self) -> None:
        self.require(self.matching(_QUOTED), "text in double quotes")

    def unquoted(self) -> Strings:
        return patched(self.texts, self.matching(r"[!\\]|\}$"), unquoted)

    def _captured(self, pattern: str, expected: str) -> list[Strings]:
        found = pc.extract_regex(self.texts, pattern)
        self.require(mask(found.is_valid()), expected)
        return [patched(g, mask(pc.match_substring(g, "\\")), unescaped) for g in found.flatten()]


def unquoted(value: str) -> str:
    """A value without its trailing modifiers and comment."""
    if "!" in value or value.endswith("}"):
        value = _TRAILER.sub("", value, count=1)
    return unescaped(value)


def unescaped(text: str) -> str:
    if "\\" not in text:
        return text
    return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text)
