"""Checking a command's call before its work begins, and getting a SOURCE's partition."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import ontopart
from flowcluster import OptionError
from flowcluster.declare import OptionSet
from ontopart._util.files import check_destination
from ontopart.options import FILE_OPTIONS

if TYPE_CHECKING:
    from ontopart import Partition


def refuse(options: Mapping[str, Any], problem: str, *groups: type[OptionSet]) -> None:
    for declared in (d for group in groups for d in group.declarations()):
        if declared.name in options:
            raise OptionError(declared.name, problem)


def check_output(path: str | None, suffixes: Collection[str] = ()) -> None:
    try:
        if path is not None:
            check_destination(Path(path), suffixes)
    except ontopart.OutputError as error:
        raise click.UsageError(str(error)) from None


def stored_name(source: str, options: Mapping[str, Any]) -> str | None:
    """The NAME of db:NAME, whose stored partition is to be used; None for a file."""
    if not source.startswith("db:"):
        return None
    refuse(options, f"is for files, since {source} has its stored partition", *FILE_OPTIONS)
    return source.removeprefix("db:")


def partition_of(source: str, options: Mapping[str, Any]) -> "Partition":
    if (name := stored_name(source, options)) is None:
        return ontopart.partition(source, **options)
    with ontopart.connect() as db:
        return db.stored_partition(name)
