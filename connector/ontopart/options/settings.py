"""The options of one call, checked and typed."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import flowcluster
from flowcluster.declare import OptionSet, check_names
from ontopart.options.groups import (
    ALL_OPTIONS,
    EngineOptions,
    ExportOptions,
    GraphOptions,
    LabelOptions,
    MatchOptions,
    ModuleOptions,
    PreviousOptions,
    ReadOptions,
    SeedOptions,
    SelectionOptions,
    WriteOptions,
)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The shell, Python and the procedures each make one, and all that lies below them reads it."""

    method: flowcluster.Options = field(default_factory=flowcluster.Options)
    modules: ModuleOptions = field(default_factory=ModuleOptions)
    seeds: SeedOptions = field(default_factory=SeedOptions)
    graph: GraphOptions = field(default_factory=GraphOptions)
    labels: LabelOptions = field(default_factory=LabelOptions)
    read: ReadOptions = field(default_factory=ReadOptions)
    selection: SelectionOptions = field(default_factory=SelectionOptions)
    write: WriteOptions = field(default_factory=WriteOptions)
    engine: EngineOptions = field(default_factory=EngineOptions)
    start: PreviousOptions = field(default_factory=PreviousOptions)
    export: ExportOptions = field(default_factory=ExportOptions)
    match: MatchOptions = field(default_factory=MatchOptions)
    given: tuple[str, ...] = ()
    """The names of the options that the caller set."""

    def __post_init__(self) -> None:
        # A previous partition may yet give the size.
        if not self.start.previous:
            self.modules.require_size(self.method)

    @classmethod
    def parse(
        cls, given: Mapping[str, Any], *allowed: type[OptionSet], spark: object = None
    ) -> Self:
        """Raises OptionError for a name outside the `allowed` groups, or for a bad value.

        A session given as `spark` chooses that engine.
        """
        check_names(given, *allowed)
        return cls.recorded(given if spark is None else {"engine": "spark", **given})

    @classmethod
    def recorded(cls, given: Mapping[str, Any]) -> Self:
        """From what `echoed` gave. A later release may have added names, which are passed over."""
        kinds: dict[str, Any] = {group.name: group.type for group in fields(cls)}
        groups = {name: kind.pick(given) for name, kind in kinds.items() if kind in ALL_OPTIONS}
        return cls(**groups, given=tuple(given))

    def inheriting(self, recorded: Mapping[str, Any]) -> Self:
        """With the method and graph of an earlier partition, but for what the caller has set."""
        own = self.given_in(flowcluster.Options, ModuleOptions, GraphOptions)
        # A size and a number stand in place of each other.
        sizes = ("max_size", "clusters")
        skipped = ("threads", *(sizes if any(map(own.get, sizes)) else ()))
        merged = {k: v for k, v in recorded.items() if v is not None and k not in skipped} | own
        return replace(
            self,
            method=flowcluster.Options.pick(merged),
            modules=ModuleOptions.pick(merged),
            graph=GraphOptions.pick(merged),
        )

    @property
    def inheritable(self) -> dict[str, Any]:
        """What `inheriting` takes over."""
        own = self.method.as_dict() | self.modules.in_use | self.graph.as_dict()
        return {name: value for name, value in own.items() if name != "threads"}

    def given_in(self, *groups: type[OptionSet]) -> dict[str, Any]:
        """The options of those groups that the caller set."""
        own = (group for group in vars(self).values() if type(group) in groups)
        return {k: v for group in own for k, v in group.as_dict().items() if k in self.given}

    def refuse(self, problem: str, *groups: type[OptionSet], but: str = "") -> None:
        """Raise OptionError if an option of those groups was set."""
        for name in self.given_in(*groups):
            if name != but:
                raise flowcluster.OptionError(name, problem)

    def echoed(self, language: str) -> dict[str, Any]:
        """Every option that shapes a partition, and any given for the database or engine."""
        others = self.given_in(
            SeedOptions, PreviousOptions, SelectionOptions, WriteOptions, EngineOptions
        )
        method = self.method.as_dict() | self.modules.in_use
        return method | self.graph.as_dict() | {"language": language} | others

    @property
    def names_classes(self) -> bool:
        """Whether a class must be found by a name, which may be a synonym."""
        return bool(self.graph.root or self.seeds.seeds)
