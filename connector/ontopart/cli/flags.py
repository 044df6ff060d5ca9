"""Flags, made from the options' declarations, and the sections that --help lists them in."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import click

import flowcluster
from flowcluster.declare import Declaration, OptionSet
from ontopart._util.files import TOPIC_SUFFIXES
from ontopart.options import groups as option_groups

Command = Callable[..., None]

json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
name_flag = click.option("--name", help="Its name in the database. Default: the file's stem.")
depth_flag = click.option(
    "--depth", type=click.IntRange(1), help="Leave out topics below so many levels."
)
table_flag = click.option(
    "-o", "--output", metavar="FILE", help=f"Save as {', '.join(TOPIC_SUFFIXES)}; - prints."
)

_MAIN, _MODULES, _ADVANCED = "Options", "Modules", "Advanced"
# The heading of each group's flags. --help keeps this order, between _MAIN and _ADVANCED.
_SECTIONS: dict[type[OptionSet], str] = {
    option_groups.PreviousOptions: _MAIN,
    option_groups.AdoptOptions: _MAIN,
    option_groups.ExportOptions: _MAIN,
    option_groups.MatchOptions: "Matching",
    option_groups.ItemOptions: "Items",
    option_groups.TopicOptions: "Topics",
    option_groups.ModuleOptions: _MODULES,
    option_groups.GraphOptions: "Which classes and relations",
    option_groups.SelectionOptions: "Which part of the database",
    option_groups.ReadOptions: "Reading",
    option_groups.LabelOptions: "Reading",
    flowcluster.Options: "Clustering",
    option_groups.WriteOptions: "Writing to Neo4j",
    option_groups.EngineOptions: "Spark",
    option_groups.SeedOptions: _ADVANCED,
}
# flowcluster declares these with its other options, but users look for them among the modules'.
_SIZES = ("max_size", "clusters")


class SectionedCommand(click.Command):
    """A command whose --help lists its flags under headings."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write each section that has a flag."""
        sections = defaultdict(list)
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                sections[getattr(parameter, "section", _MAIN)].append(record)
        for heading in dict.fromkeys((_MAIN, *_SECTIONS.values())):
            if sections[heading]:
                with formatter.section(heading):
                    formatter.write_dl(sections[heading])


class _SectionedFlag(click.Option):
    def __init__(self, *arguments: Any, section: str, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.section = section


def flag_name(option: str) -> str:
    """Spell an option's name as the shell does."""
    return "--" + option.replace("_", "-")


def option_flags(*groups: type[OptionSet]) -> Callable[[Command], Command]:
    """Return a decorator that gives a command a flag for each option of those groups."""

    def decorate(command: Command) -> Command:
        # Click lists last the flag that was added first.
        for group in reversed(groups):
            for declared in reversed(group.declarations()):
                flag, section = flag_name(declared.name), _section_of(declared, group)
                if declared.kind is bool and declared.default is not False:
                    flag += f"/--no-{flag.removeprefix('--')}"
                add = click.option(flag, cls=_SectionedFlag, section=section, **_settings(declared))
                command = add(command)
        return command

    return decorate


def _section_of(declared: Declaration, group: type[OptionSet]) -> str:
    if declared.advanced:
        return _ADVANCED
    return _MODULES if declared.name in _SIZES else _SECTIONS[group]


def _settings(declared: Declaration) -> dict[str, Any]:
    if declared.kind is bool:
        return {"is_flag": True, "default": None, "help": declared.help}
    if declared.kind in (tuple, dict):
        return {"multiple": True, "help": f"{declared.help} May be repeated."}
    default = "" if declared.default is None else f" Default: {declared.default}."
    kind = click.Choice(declared.choices) if declared.choices else declared.kind
    return {"type": kind, "help": declared.help + default}
