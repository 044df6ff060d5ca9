"""An OBO file a line at a time, with all that each line says. Only an export needs so much."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from ontopart.formats.obo.syntax import unescaped

_QUOTED = r'"((?:[^"\\]|\\.)*)"'
_QUALIFIER = re.compile(rf"\s*([^\s=,{{}}]+)\s*=\s*(?:{_QUOTED}|([^\s,}}]*))\s*,?")
# What comes before the qualifiers and the comment, in free text and where quotes protect.
_FREE_TEXT = re.compile(r"(?:[^\\!{]+|\\.?|\{(?!\s*[^\s={}]+\s*=)|(?<=\S)!)*")
_WORDS = re.compile(rf"(?:{_QUOTED}|\[(?:{_QUOTED}|[^\\\]]|\\.)*\]|[^\\!{{]|\\.?)*")
_WORD = re.compile(rf"{_QUOTED}|\[((?:{_QUOTED}|[^\\\]]|\\.)*)\]|((?:[^\s\\]|\\.)+)")
_XREF = re.compile(rf'\s*((?:[^\\",{{]|\\.|,(?! ))+)(?:{_QUOTED})?\s*(?:\{{[^}}]*\}})?,?')
_STRUCTURED = frozenset(
    "def synonym xref xref_analog property_value subsetdef synonymtypedef expand_expression_to "
    "expand_assertion_to exact_synonym narrow_synonym broad_synonym related_synonym".split()
)


class Xref(NamedTuple):
    id: str
    description: str | None


class Quoted(str):
    """A word that stood in double quotes."""

    __slots__ = ()


class Clause(NamedTuple):
    line: str
    tag: str
    value: str
    """As it is spelt, without its qualifiers and comment."""
    qualifiers: tuple[tuple[str, str], ...]

    @property
    def text(self) -> str:
        return unescaped(self.value)

    @property
    def words(self) -> list[str]:
        """But for a list of cross-references."""
        return [
            unescaped(word[4]) if word[1] is None else Quoted(unescaped(word[1]))
            for word in _WORD.finditer(self.value)
            if word[2] is None
        ]

    @property
    def listed_xrefs(self) -> list[Xref]:
        return [xref for word in _WORD.finditer(self.value) for xref in xrefs_in(word[2] or "")]


class Frame(NamedTuple):
    kind: str
    """Term, Typedef or Instance."""
    id: str
    clauses: list[Clause]


def xrefs_in(text: str) -> list[Xref]:
    found = (own for own in _XREF.finditer(text) if own[1].strip())
    return [Xref(unescaped(own[1].strip()), own[2] and unescaped(own[2])) for own in found]


def clauses_of(lines: Iterable[str]) -> list[Clause]:
    found = []
    for line in lines:
        tag, colon, value = line.strip().partition(":")
        if not colon or tag[0] in "!#":
            continue
        qualifiers = []
        if "!" in value or "{" in value:
            body = (_WORDS if tag in _STRUCTURED else _FREE_TEXT).match(value)
            assert body
            value, rest, at = body[0], value[body.end() :], 1
            while rest[:1] == "{" and (own := _QUALIFIER.match(rest, at)):
                qualifiers.append((own[1], unescaped(own[3] if own[2] is None else own[2])))
                at = own.end()
        found.append(Clause(line, tag.rstrip(), value.strip(), tuple(qualifiers)))
    return found


def headings_in(lines: list[str]) -> list[int]:
    return [number for number, line in enumerate(lines) if line.lstrip().startswith("[")]


def frames_of(text: str) -> tuple[list[Clause], list[Frame]]:
    """The header, and the stanzas."""
    lines, frames = text.split("\n"), []
    starts = [*headings_in(lines), len(lines)]
    for start, end in pairwise(starts):
        clauses = clauses_of(lines[start + 1 : end])
        id_ = next((own.text for own in clauses if own.tag == "id"), "")
        frames.append(Frame(lines[start].strip()[1:].partition("]")[0], id_, clauses))
    return clauses_of(lines[: starts[0]]), frames
