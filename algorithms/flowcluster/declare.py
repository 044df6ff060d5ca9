"""Declaring an option once: its type, default, bounds and help, for every front end."""

import dataclasses
import difflib
import math
import numbers
import types
import typing
from collections.abc import Callable, Mapping
from typing import Any, Literal, Self

from flowcluster.errors import OptionError


@dataclasses.dataclass(frozen=True, kw_only=True)
class Declaration:
    """All that a front end needs to offer one option."""

    name: str
    kind: type
    default: Any
    choices: tuple[str, ...]
    help: str
    above: float | None
    at_least: float | None
    below: float | None
    at_most: float | None
    parse: Callable[[Any], Any] | None
    advanced: bool
    """Whether most users never need it, so that help lists it last."""

    def check(self, value: Any) -> Any:
        """Return the value as the declared type, or raise an OptionError."""
        if value is None and self.default is None:
            return None
        if self.parse:
            try:
                return self.parse(value)
            except ValueError as error:
                raise OptionError(self.name, str(error)) from None
        if self.choices and value not in self.choices:
            raise self._refusal(f"one of {', '.join(self.choices)}", value)
        if self.kind in (int, float):
            return self._check_number(value)
        if not isinstance(value, self.kind):
            raise self._refusal("true or false" if self.kind is bool else "text", value)
        return value

    def _check_number(self, value: Any) -> Any:
        family = numbers.Integral if self.kind is int else numbers.Real
        if isinstance(value, bool) or not isinstance(value, family) or not math.isfinite(value):
            raise self._refusal("a whole number" if self.kind is int else "a finite number", value)
        number = self.kind(value)
        if self.above is not None and number <= self.above:
            raise self._refusal(f"above {self.above:g}", value)
        if self.at_least is not None and number < self.at_least:
            raise self._refusal(f"at least {self.at_least:g}", value)
        if self.at_most is not None and number > self.at_most:
            raise self._refusal(f"at most {self.at_most:g}", value)
        if self.below is not None and number >= self.below:
            raise self._refusal(f"below {self.below:g}", value)
        return number

    def _refusal(self, wanted: str, value: Any) -> OptionError:
        return OptionError(self.name, f"must be {wanted}, not {value!r}")


def option(
    default: Any,
    help: str,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
    parse: Callable[[Any], Any] | None = None,
    advanced: bool = False,
) -> Any:
    """Declare a field of an OptionSet.

    `above`, `at_least`, `below` and `at_most` bound a number. `parse` checks values that
    are not scalars.
    """
    details = {"help": help, "above": above, "at_least": at_least, "below": below, "parse": parse}
    details["at_most"] = at_most
    return dataclasses.field(default=default, metadata=details | {"advanced": advanced})


@dataclasses.dataclass(frozen=True, kw_only=True)
class OptionSet:
    """A group of options, checked on construction."""

    def __post_init__(self) -> None:
        for declared in self.declarations():
            object.__setattr__(self, declared.name, declared.check(getattr(self, declared.name)))

    @classmethod
    def declarations(cls) -> list[Declaration]:
        """List the group's options, in the order of its fields."""
        return [_declaration(field) for field in dataclasses.fields(cls)]

    @classmethod
    def pick(cls, given: Mapping[str, Any]) -> Self:
        """Build this group from a mapping that may hold other groups' options too."""
        names = [field.name for field in dataclasses.fields(cls)]
        return cls(**{name: given[name] for name in names if name in given})

    @classmethod
    def parse(cls, given: Mapping[str, Any]) -> Self:
        """Build this group from a mapping that must hold no other option."""
        check_names(given, cls)
        return cls(**given)

    def as_dict(self) -> dict[str, Any]:
        """Return the value of each option, by name."""
        return dataclasses.asdict(self)


def check_names(given: Mapping[str, Any], *groups: type[OptionSet]) -> None:
    """Raise an OptionError for a name that none of the groups declares."""
    known = [field.name for group in groups for field in dataclasses.fields(group)]
    for name in given:
        if name not in known:
            nearest = difflib.get_close_matches(name, known, n=1)
            raise OptionError(name, "is not an option", nearest[0] if nearest else None)


def _declaration(field: dataclasses.Field[Any]) -> Declaration:
    """Read an option's type and choices off its annotation, and the rest off its metadata."""
    kind: Any = field.type
    choices: tuple[str, ...] = ()
    if typing.get_origin(kind) in (types.UnionType, typing.Union):
        kind = typing.get_args(kind)[0]
    if typing.get_origin(kind) is Literal:
        kind, choices = str, typing.get_args(kind)
    kind = typing.get_origin(kind) or kind
    return Declaration(
        name=field.name, kind=kind, default=field.default, choices=choices, **field.metadata
    )
