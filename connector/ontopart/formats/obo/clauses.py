"""An OBO file a line at a time, with all that each line says. Only an export needs so much."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from ontopart.formats.obo.syntax import (
    QUOTED_TEXT,
    Qualifiers,
    read_qualifiers,
    split_trailer,
    unescape,
)

# What comes before the qualifiers and the comment, where quotes and brackets protect.
_WORDS = re.compile(rf"(?:{QUOTED_TEXT}|\[(?:{QUOTED_TEXT}|[^\\\]]|\\.)*\]|[^\\!{{]|\\.?)*")
_WORD = re.compile(rf"{QUOTED_TEXT}|\[((?:{QUOTED_TEXT}|[^\\\]]|\\.)*)\]|((?:[^\s\\]|\\.)+)")
_XREF = re.compile(rf'\s*((?:[^\\",{{]|\\.|,(?! ))+)(?:{QUOTED_TEXT})?\s*(?:\{{[^}}]*\}})?,?')
_STRUCTURED = frozenset(
    "def synonym xref xref_analog property_value subsetdef synonymtypedef expand_expression_to "
    "expand_assertion_to exact_synonym narrow_synonym broad_synonym related_synonym".split()
)


class Xref(NamedTuple):
    """A cross-reference."""

    id: str
    description: str | None


class Quoted(str):
    """A word that stood in double quotes."""

    __slots__ = ()


class Clause(NamedTuple):
    """One line of a header or a stanza."""

    line: str
    tag: str
    value: str
    """The value as it is spelt, without its qualifiers and comment."""
    qualifiers: Qualifiers

    @property
    def text(self) -> str:
        """The value, unescaped."""
        return unescape(self.value)

    @property
    def words(self) -> list[str]:
        """The value's words and quoted texts, without any list of cross-references."""
        return [
            unescape(word[4]) if word[1] is None else Quoted(unescape(word[1]))
            for word in _WORD.finditer(self.value)
            if word[2] is None
        ]

    @property
    def listed_xrefs(self) -> list[Xref]:
        """The cross-references in the value's square brackets."""
        return [xref for word in _WORD.finditer(self.value) for xref in xrefs_in(word[2] or "")]


class Frame(NamedTuple):
    """A stanza."""

    kind: str
    """Term, Typedef or Instance."""
    id: str
    clauses: list[Clause]


def xrefs_in(text: str) -> list[Xref]:
    """Return the cross-references in a list that commas separate."""
    return [
        Xref(unescape(id_.strip()), description and unescape(description))
        for id_, description in (found.groups() for found in _XREF.finditer(text))
        if id_.strip()
    ]


def clauses_of(lines: Iterable[str]) -> list[Clause]:
    """Parse lines into clauses, passing over blank lines and comments."""
    clauses = []
    for line in lines:
        tag, colon, rest = line.strip().partition(":")
        if colon and tag[0] not in "!#":
            value, qualifiers = _split_words(rest) if tag in _STRUCTURED else split_trailer(rest)
            clauses.append(Clause(line, tag.rstrip(), value.strip(), qualifiers))
    return clauses


def _split_words(value: str) -> tuple[str, Qualifiers]:
    """Split a value that may hold quotes and brackets from its qualifiers, and drop its comment."""
    words = _WORDS.match(value) if "!" in value or "{" in value else None
    return (words[0], read_qualifiers(value[words.end() :])) if words else (value, ())


def headings_in(lines: list[str]) -> list[int]:
    """Return the numbers of the lines that open a stanza."""
    return [number for number, line in enumerate(lines) if line.lstrip().startswith("[")]


def frames_of(text: str) -> tuple[list[Clause], list[Frame]]:
    """Parse a file into its header and its stanzas."""
    lines, frames = text.split("\n"), []
    starts = [*headings_in(lines), len(lines)]
    for start, end in pairwise(starts):
        clauses = clauses_of(lines[start + 1 : end])
        id_ = next((clause.text for clause in clauses if clause.tag == "id"), "")
        frames.append(Frame(lines[start].strip()[1:].partition("]")[0], id_, clauses))
    return clauses_of(lines[: starts[0]]), frames
