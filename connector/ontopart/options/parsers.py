"""Checking the options whose values are not plain scalars. Each raises ValueError."""

import codecs
import math
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

# What the name of a source begins with if it is in the database.
STORED = "db:"


def parse_texts(value: Any) -> tuple[str, ...]:
    """Return a text, or a list of texts, as a tuple without blanks at their ends."""
    items = tuple(value) if isinstance(value, list | tuple | set | frozenset) else (value,)
    if not all(isinstance(item, str) and item.strip() for item in items):
        raise ValueError(f"must be text or a list of texts, not {value!r}")
    return tuple(item.strip() for item in items)


def parse_comma_separated(value: Any) -> tuple[str, ...]:
    """Return texts as `parse_texts` does, split at commas too."""
    return parse_texts([part for item in parse_texts(value) for part in item.split(",")])


def parse_weights(value: Any) -> dict[str, float]:
    """Return the weight of each relation, from a mapping or from RELATION=WEIGHT."""
    pairs: Iterable[tuple[Any, Any]]
    if isinstance(value, Mapping):
        pairs = value.items()
    else:
        items = (item.rpartition("=") for item in parse_comma_separated(value))
        pairs = ((relation, weight) for relation, _, weight in items)
    weights = {}
    for relation, given in pairs:
        try:
            weight = float(given) if isinstance(given, str | numbers.Real) else math.nan
        except ValueError:
            weight = math.nan
        if not (relation and isinstance(relation, str) and 0 <= weight < math.inf):
            raise ValueError(
                f"must give relations weights of 0 or more, as in part_of=0.5, not {value!r}"
            )
        weights[relation.strip()] = weight
    return weights


_ROLES = (
    "id label parent children level level_id path code outline depth "
    "synonym definition obsolete source target weight"
).split()


def parse_columns(value: Any) -> tuple[str, ...]:
    """Return ROLE=HEADING for each role, from a mapping or from such texts."""
    if isinstance(value, Mapping):
        pairs = [
            f"{role}={heading}"
            for role, headings in value.items()
            for heading in parse_texts(headings)
        ]
    else:
        # A heading may hold a comma.
        pairs = [
            part.strip() for item in parse_texts(value) for part in re.split(r",(?= *\w+=)", item)
        ]
    for role, _, heading in (pair.partition("=") for pair in pairs):
        if role not in _ROLES or not heading.strip():
            raise ValueError(
                f"must be ROLE=HEADING, with a role of {', '.join(_ROLES)}, not {value!r}"
            )
    return tuple(pairs)


def parse_classes(value: Any) -> tuple[str, ...]:
    """Return names of classes, or paths of files of them, as texts."""
    items = value if isinstance(value, list | tuple | set | frozenset) else [value]
    texts = [os.fspath(item) if isinstance(item, os.PathLike) else item for item in items]
    # An empty text says that there is none, against what a previous partition had.
    return parse_texts([text for text in texts if text != ""])


def parse_names(value: Any) -> dict[str, str]:
    """Return the name for each head, from a mapping or from HEAD=NAME."""
    if isinstance(value, Mapping):
        pairs = list(value.items())
    else:
        parts = [item.partition("=") for item in parse_texts(value)]
        pairs = [(head, name if mark else None) for head, mark, name in parts]
    if not all(
        isinstance(head, str) and head.strip() and isinstance(name, str) for head, name in pairs
    ):
        raise ValueError(f"must give each head a name, as in HP:0000707=Neurology, not {value!r}")
    return {head.strip(): name.strip() for head, name in pairs}


def parse_key(value: Any) -> str:
    """Return a text that can be the name of a property."""
    if not (isinstance(value, str) and value.strip() and value.isprintable()):
        raise ValueError(f"must be the name of a property, not {value!r}")
    return value


def parse_location(value: Any) -> str:
    """Return a path or db:NAME as text, in which the two cannot be confused."""
    if value == STORED:
        raise ValueError("needs an ontology's name after db:. Give your own graph one with adopt")
    if not (isinstance(value, str | os.PathLike) and (text := os.fspath(value))):
        raise ValueError(f"must be a path or db:NAME, not {value!r}")
    # A Path is always a file, whatever its name.
    is_file = not isinstance(value, str) and text.startswith(STORED)
    return f"{os.curdir}{os.sep}{text}" if is_file else str(text)


def parse_encoding(value: Any) -> str:
    """Return Python's own name for a text encoding."""
    try:
        b"a".decode(value, "ignore")
    except (LookupError, TypeError, ValueError):
        raise ValueError(f"must name a text encoding such as cp1252, not {value!r}") from None
    return codecs.lookup(value).name
