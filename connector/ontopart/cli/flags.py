"""Flags, made from the options' declarations."""

from collections.abc import Callable
from typing import Any

import click

from flowcluster.declare import Declaration, OptionSet

Command = Callable[..., None]

json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
name_flag = click.option("--name", help="Its name in the database. Default: the file's stem.")


def flag_name(option: str) -> str:
    return "--" + option.replace("_", "-")


def option_flags(*groups: type[OptionSet]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for declared in reversed([d for group in groups for d in group.declarations()]):
            flag = flag_name(declared.name)
            if declared.kind is bool and declared.default is not False:
                flag += f"/--no-{flag[2:]}"
            command = click.option(flag, **_settings(declared))(command)
        return command

    return decorate


def _settings(declared: Declaration) -> dict[str, Any]:
    if declared.kind is bool:
        return {"is_flag": True, "default": None, "help": declared.help}
    if declared.kind in (tuple, dict):
        return {"multiple": True, "help": f"{declared.help} May be repeated."}
    default = "" if declared.default is None else f" Default: {declared.default}."
    kind = click.Choice(declared.choices) if declared.choices else declared.kind
    return {"type": kind, "help": declared.help + default}
