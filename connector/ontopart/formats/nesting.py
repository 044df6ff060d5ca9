"""Refusing text that is nested too deeply for a recursive parser."""

import re

import numpy as np

from ontopart.formats import limits
from ontopart.formats.documents import Document

TOO_DEEP = f"it is nested more than {limits.NESTING} levels deep"
_QUOTED = re.compile(rb'"(?:[^"\\]++|\\.)*+"|<[^<>\s]*+>|#[^\n]*+', re.DOTALL)
_STEP = np.zeros(256, np.int8)
_STEP[list(b"([{")], _STEP[list(b")]}")] = 1, -1


def check_bracket_depth(document: Document) -> None:
    """For JSON, and for OWL's functional and Manchester syntaxes."""
    bare = _QUOTED.sub(lambda quoted: b"\n" * quoted[0].count(b"\n"), document.data)
    steps = _STEP[np.frombuffer(bare, np.uint8)]
    brackets = np.flatnonzero(steps)
    too_deep = brackets[np.cumsum(steps[brackets]) > limits.NESTING]
    if too_deep.size:
        raise document.error(bare.count(b"\n", 0, too_deep[0]) + 1, TOO_DEEP)
