"""The options of one call, checked and typed."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import flowcluster
from flowcluster.declare import OptionSet, check_names
from ontopart.options.groups import (
    ALL_OPTIONS,
    EngineOptions,
    ExportOptions,
    GraphOptions,
    ItemOptions,
    LabelOptions,
    MatchOptions,
    ModuleOptions,
    PreviousOptions,
    ReadOptions,
    SeedOptions,
    SelectionOptions,
    TopicOptions,
    WriteOptions,
)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Every option of one call. The shell, Python and the procedures each make one."""

    method: flowcluster.Options = field(default_factory=flowcluster.Options)
    modules: ModuleOptions = field(default_factory=ModuleOptions)
    seeds: SeedOptions = field(default_factory=SeedOptions)
    topics: TopicOptions = field(default_factory=TopicOptions)
    graph: GraphOptions = field(default_factory=GraphOptions)
    labels: LabelOptions = field(default_factory=LabelOptions)
    read: ReadOptions = field(default_factory=ReadOptions)
    selection: SelectionOptions = field(default_factory=SelectionOptions)
    write: WriteOptions = field(default_factory=WriteOptions)
    engine: EngineOptions = field(default_factory=EngineOptions)
    start: PreviousOptions = field(default_factory=PreviousOptions)
    export: ExportOptions = field(default_factory=ExportOptions)
    match: MatchOptions = field(default_factory=MatchOptions)
    items: ItemOptions = field(default_factory=ItemOptions)
    given: tuple[str, ...] = ()
    """The names of the options that the caller set."""
    may_open_files: bool = True
    """False in a procedure, since a query must not make the server open a file."""
    inherited_topics: TopicOptions = field(default_factory=TopicOptions)
    """What a previous partition chose, by id. The classes may have gone since."""

    def __post_init__(self) -> None:
        # A previous partition may yet give the size.
        if not self.start.previous:
            self.modules.require_size(self.method)

    @classmethod
    def parse(
        cls, given: Mapping[str, Any], *allowed: type[OptionSet], spark: object = None
    ) -> Self:
        """Check the given options, which must all be in the `allowed` groups.

        A session given as `spark` chooses that engine.
        """
        check_names(given, *allowed)
        return cls.of(given if spark is None else {"engine": "spark", **given})

    @classmethod
    def from_record(cls, recorded: Mapping[str, Any]) -> Self:
        """Rebuild the settings that `to_record` gave, passing over a later release's names."""
        return cls.of(_without_gaps(recorded))

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        """Sort options into their groups, which check their values but not their names."""
        kinds: dict[str, Any] = {group.name: group.type for group in fields(cls)}
        del kinds["inherited_topics"]
        groups = {name: kind.pick(given) for name, kind in kinds.items() if kind in ALL_OPTIONS}
        return cls(**groups, given=tuple(given))

    def inherit(self, recorded: Mapping[str, Any]) -> Self:
        """Take over the method and graph of an earlier partition, but for what the caller set."""
        chosen = self.given_in(flowcluster.Options, ModuleOptions, GraphOptions)
        skipped = {"threads"}
        # A size and a number stand in place of each other.
        if chosen.get("max_size") or chosen.get("clusters"):
            skipped |= {"max_size", "clusters"}
        kept = _without_gaps(recorded)
        merged = {name: value for name, value in kept.items() if name not in skipped} | chosen
        return replace(
            self,
            method=flowcluster.Options.pick(merged),
            modules=ModuleOptions.pick(merged),
            graph=GraphOptions.pick(merged),
            inherited_topics=TopicOptions.pick(kept),
        )

    @property
    def inheritable(self) -> dict[str, Any]:
        """The options that `inherit` takes over."""
        options = self.method.as_dict() | self.modules.in_use | self.graph.as_dict()
        options |= self.topics.in_use
        return {name: value for name, value in options.items() if name != "threads"}

    def given_in(self, *groups: type[OptionSet]) -> dict[str, Any]:
        """Return the options of those groups that the caller set."""
        return {
            name: value
            for group in vars(self).values()
            if type(group) in groups and group is not self.inherited_topics
            for name, value in group.as_dict().items()
            if name in self.given
        }

    def refuse(self, problem: str, *groups: type[OptionSet], but: Collection[str] = ()) -> None:
        """Raise OptionError if an option of those groups was set."""
        refused = [name for name in self.given_in(*groups) if name not in but]
        if refused:
            raise flowcluster.OptionError(refused[0], problem)

    def to_record(self, language: str) -> dict[str, Any]:
        """Return every option that shapes a partition, and any given for the database or engine."""
        others = self.given_in(
            SeedOptions, PreviousOptions, SelectionOptions, WriteOptions, EngineOptions
        )
        method = self.method.as_dict() | self.modules.in_use
        return method | self.graph.as_dict() | {"language": language} | self.topics.in_use | others

    @property
    def names_classes(self) -> bool:
        """Whether a class must be found by a name, which may be a synonym."""
        return bool(self.graph.root or self.seeds.seeds) or self.steers_topics

    @property
    def steers_topics(self) -> bool:
        """Whether the caller or a previous partition has a say in the topics."""
        return bool(self.topics.in_use or self.inherited_topics.in_use)


def _without_gaps(recorded: Mapping[str, Any]) -> dict[str, Any]:
    """Return the recorded options that have a value, with any that their release did not have."""
    # Releases before 0.3 damped nothing.
    implied = {"damping": False} if recorded else {}
    return implied | {name: value for name, value in recorded.items() if value is not None}
