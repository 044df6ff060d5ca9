"""Conditions on a signature, which once met stay met as it grows."""

from collections.abc import Container, Iterable
from typing import NamedTuple, TypeAlias


class AtLeast(NamedTuple):
    needed: int
    parts: tuple["Condition", ...]


# A text stands for "the signature has this term".
Condition: TypeAlias = bool | str | AtLeast


def at_least(needed: int, conditions: Iterable[Condition]) -> Condition:
    every = list(conditions)
    parts, needed = tuple(c for c in every if not isinstance(c, bool)), needed - every.count(True)
    if not 0 < needed <= len(parts):
        return needed <= 0
    return AtLeast(needed, parts) if parts[1:] else parts[0]


def either(*conditions: Condition) -> Condition:
    return at_least(1, conditions)


def both(*conditions: Condition) -> Condition:
    return at_least(len(conditions), conditions)


def awaited(condition: Condition, signature: Container[str]) -> list[str] | None:
    """None if it is met, and otherwise some terms without one of which it will not be.

    Later parts are preferred: a restriction's filler is rarer than its property or a genus.
    """
    if isinstance(condition, bool):
        return None if condition else []
    if isinstance(condition, str):
        return None if condition in signature else [condition]
    unmet, spare = list[str](), len(condition.parts) - condition.needed
    for part in reversed(condition.parts):
        if (own := awaited(part, signature)) is not None:
            unmet += own
            if (spare := spare - 1) < 0:
                return unmet
    return None
