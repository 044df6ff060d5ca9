"""What a curator can say of two classes."""

from typing import Literal, TypeAlias

# How the target stands to the source: it is the same, broader or narrower.
Predicate: TypeAlias = Literal["exact", "broad", "narrow"]
Verdict: TypeAlias = Literal["exact", "broad", "narrow", "not exact", "not broad", "not narrow"]

_OPPOSITES: dict[Verdict, Verdict] = {
    "broad": "narrow",
    "narrow": "broad",
    "not broad": "not narrow",
    "not narrow": "not broad",
}
_DENIALS: dict[Predicate, Verdict] = {
    "exact": "not exact",
    "broad": "not broad",
    "narrow": "not narrow",
}


def verdict_on(predicate: Predicate, *, is_accepted: bool) -> Verdict:
    """Return the verdict that accepts or denies a predicate."""
    return predicate if is_accepted else _DENIALS[predicate]


def predicate_of(verdict: Verdict) -> Predicate:
    """Return the predicate that a verdict accepts or denies."""
    return next(each for each, denial in _DENIALS.items() if verdict in (each, denial))


def turned(verdict: Verdict) -> Verdict:
    """Return what a verdict says from the target to the source."""
    return _OPPOSITES.get(verdict, verdict)
