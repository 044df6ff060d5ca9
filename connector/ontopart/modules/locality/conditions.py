"""Conditions on a signature, which once met stay met as it grows."""

from collections.abc import Container, Iterable
from typing import NamedTuple, TypeAlias


class AtLeast(NamedTuple):
    """The condition that so many of some others are met."""

    needed: int
    parts: tuple["Condition", ...]


# A text stands for "the signature has this term".
Condition: TypeAlias = bool | str | AtLeast


def at_least(needed: int, conditions: Iterable[Condition]) -> Condition:
    """Return the condition that so many others are met, in its simplest form."""
    given = list(conditions)
    undecided = tuple(condition for condition in given if not isinstance(condition, bool))
    needed -= sum(condition is True for condition in given)
    if not 0 < needed <= len(undecided):
        return needed <= 0
    return AtLeast(needed, undecided) if len(undecided) > 1 else undecided[0]


def either(*conditions: Condition) -> Condition:
    """Return the condition that any of some others is met."""
    return at_least(1, conditions)


def both(*conditions: Condition) -> Condition:
    """Return the condition that all of some others are met."""
    return at_least(len(conditions), conditions)


def awaited(condition: Condition, signature: Container[str]) -> list[str] | None:
    """Return some terms of which one must yet join the signature, or None if all is met.

    Later parts are preferred: a restriction's filler is rarer than its property or a genus.
    """
    if isinstance(condition, bool):
        return None if condition else []
    if isinstance(condition, str):
        return None if condition in signature else [condition]
    unmet, spare = list[str](), len(condition.parts) - condition.needed
    for part in reversed(condition.parts):
        if (terms := awaited(part, signature)) is not None:
            unmet += terms
            spare -= 1
            if spare < 0:
                return unmet
    return None
