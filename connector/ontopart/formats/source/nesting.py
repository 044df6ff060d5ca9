"""Refusing text that is nested too deeply for a recursive parser."""

import re

import numpy as np

from ontopart.formats.source import limits
from ontopart.formats.source.documents import Document

TOO_DEEP = f"it is nested more than {limits.NESTING} levels deep"
_QUOTED = re.compile(rb'"(?:[^"\\]++|\\.)*+"|<[^<>\s]*+>|#[^\n]*+', re.DOTALL)
_MANCHESTER = re.compile(
    rb"(?P<nests>\b(?:some|only|not|min|max|exactly)\b)|\b(?:and|or|that)\b|[(),]|:\s"
)
# What each byte adds to the depth.
_STEP = np.zeros(256, np.int8)
_STEP[list(b"([{")] = 1
_STEP[list(b")]}")] = -1


def check_bracket_depth(document: Document) -> None:
    """Raise if the brackets of JSON or of OWL's functional syntax nest too deeply."""
    bare = _without_quoted(document)
    steps = _STEP[np.frombuffer(bare, np.uint8)]
    brackets = np.flatnonzero(steps)
    too_deep = brackets[np.cumsum(steps[brackets]) > limits.NESTING]
    if too_deep.size:
        raise document.error(bare.count(b"\n", 0, too_deep[0]) + 1, TOO_DEEP)


def check_manchester_depth(document: Document) -> None:
    """Raise if Manchester syntax nests too deeply, with brackets or as in `p some q some C`."""
    bare, depth, outer = _without_quoted(document), 0, [0]
    for token in _MANCHESTER.finditer(bare):
        if token["nests"]:
            depth += 1
        elif token[0] == b"(":
            depth += 1
            outer.append(depth)
        elif token[0] == b")" and len(outer) > 1:
            depth = outer.pop() - 1
        else:
            depth = outer[-1]
        if depth > limits.NESTING:
            raise document.error(bare.count(b"\n", 0, token.start()) + 1, TOO_DEEP)


def _without_quoted(document: Document) -> bytes:
    return _QUOTED.sub(lambda quoted: b"\n" * quoted[0].count(b"\n"), document.data)
