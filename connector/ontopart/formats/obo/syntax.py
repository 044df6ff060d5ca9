"""The lines and values of an OBO flat file: their escapes, qualifiers and comments."""

import re
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import Indices, Mask, Strings, mask, patch

# For Arrow's regular expressions, whose \s is ASCII alone.
_BLANK = r"\s\p{Z}"
_ID = rf"[^{_BLANK}!{{][^{_BLANK}!]*"
_QUOTED = r'^"(?P<text>(?:[^"\\]|\\.)*)"'
QUOTED_TEXT = r'"((?:[^"\\]|\\.)*)"'
_QUALIFIER = re.compile(rf"\s*([^\s=,{{}}]+)\s*=\s*(?:{QUOTED_TEXT}|([^\s,}}]*))\s*,?")
_QUALIFIER_BLOCK = r'\{\s*[^\s={}]+\s*=(?:"(?:[^"\\]|\\.)*"|[^{}])*+\}'
# Braces are common in the names of chemicals, so a block counts only at the end of a value, and
# only after a space or if its first value is in quotes. A comment needs a space before it too.
_TRAILER = re.compile(
    rf'(?:(?:\s|(?<!\\)(?=\{{\w+="))(?P<block>{_QUALIFIER_BLOCK}))?\s*(?:(?<=\s)!.*)?$'
)
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}

Qualifiers = tuple[tuple[str, str], ...]


class BadLineError(ValueError):
    """A fault in one line of a part of a file."""

    def __init__(self, line: int, problem: str) -> None:
        """Take the number of the line within the part, and what is wrong with it."""
        super().__init__(problem)
        self.line = line


class Values(NamedTuple):
    """Some lines of a file: what follows the tag, and where each is."""

    texts: Strings
    lines: Indices
    stanzas: Indices

    def where(self, chosen: Mask) -> "Values":
        """Return the chosen lines."""
        return Values(self.texts.filter(chosen), self.lines[chosen], self.stanzas[chosen])

    def matching(self, pattern: str) -> Mask:
        """Tell for each line whether a regular expression is found in it."""
        return mask(pc.match_substring_regex(self.texts, pattern))

    def require(self, is_valid: Mask, expected: str) -> None:
        """Raise BadLineError for the first line that is not valid, saying what was `expected`."""
        if not is_valid.all():
            row = np.argmin(is_valid)
            problem = f"expected {expected}, not {self.texts[row].as_py()[:60]!r}"
            raise BadLineError(int(self.lines[row]), problem)

    def first_id(self) -> Strings:
        """Return the id that each value begins with."""
        return self._captured(rf"^(?P<id>{_ID})", "an id")[0]

    def two_ids(self) -> list[Strings]:
        """Return the two ids that each value begins with, as two columns."""
        return self._captured(rf"^(?P<one>{_ID})[{_BLANK}]+(?P<other>{_ID})", "two ids")

    def has_two_ids(self) -> Mask:
        """Tell for each value whether it has a second word before any qualifiers or comment."""
        return self.matching(rf"^[^{_BLANK}]+[{_BLANK}]+[^{_BLANK}!{{]")

    def quoted(self) -> list[Strings]:
        """Return the quoted text that each value begins with, and the word after it."""
        return self._captured(rf"{_QUOTED}\s*(?P<word>\w*)", "text in double quotes")

    def check_quotes(self) -> None:
        """Raise unless each value begins with text in quotes."""
        self.require(self.matching(_QUOTED), "text in double quotes")

    def free_texts(self) -> Strings:
        """Return each value as free text, without its qualifiers and comment."""
        return patch(self.texts, self.matching(r"[!\\]|\}$"), free_text)

    def _captured(self, pattern: str, expected: str) -> list[Strings]:
        found = pc.extract_regex(self.texts, pattern)
        self.require(mask(found.is_valid()), expected)
        return [
            patch(group, mask(pc.match_substring(group, "\\")), unescape)
            for group in found.flatten()
        ]


def split_trailer(value: str) -> tuple[str, Qualifiers]:
    """Split free text from its trailing qualifiers, and drop its comment."""
    trailer = _TRAILER.search(value) if "!" in value or "{" in value else None
    if not trailer:
        return value, ()
    return value[: trailer.start()], read_qualifiers(trailer["block"] or "")


def read_qualifiers(text: str) -> Qualifiers:
    """Return the keys and values of the block in braces that a text begins with, if it does."""
    qualifiers, position = [], 1
    while text.startswith("{") and (found := _QUALIFIER.match(text, position)):
        key, quoted, bare = found.groups()
        qualifiers.append((key, unescape(bare if quoted is None else quoted)))
        position = found.end()
    return tuple(qualifiers)


def free_text(value: str) -> str:
    """Return free text as it reads: unescaped, and without its qualifiers and comment."""
    text, _ = split_trailer(value)
    return unescape(text)


def unescape(text: str) -> str:
    """Replace each backslash and the character after it by what they stand for."""
    if "\\" not in text:
        return text
    return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text)
