"""Checking a command's call before its work begins, and opening its SOURCE."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from flowcluster.declare import OptionSet
from ontopart._util.files import check_destination
from ontopart._util.startup import do_without_pandas
from ontopart.errors import OutputError
from ontopart.options import FILE_OPTIONS, STORED, Settings

if TYPE_CHECKING:
    from ontopart.database.connection import BoltConnection
    from ontopart.jobs.sources import Stored

STANDARD_OUTPUT = "-"


def parse_flags(flags: Mapping[str, Any], *groups: type[OptionSet]) -> Settings:
    """Parse the flags that the user set. The others take their declared defaults."""
    settings = Settings.parse(given_flags(flags), *groups)
    if settings.engine.engine != "spark":
        do_without_pandas()
    return settings


def given_flags(flags: Mapping[str, Any]) -> dict[str, Any]:
    """Return the flags that the user set."""
    return {name: value for name, value in flags.items() if value is not None and value != ()}


def check_output(path: str | None, suffixes: Collection[str] = ()) -> None:
    """Refuse a path that could not be saved to after the work."""
    try:
        if path is not None:
            check_destination(Path(path), suffixes)
    except OutputError as error:
        raise click.UsageError(str(error)) from None


def check_printable_output(path: str | None, suffixes: Collection[str], as_json: bool) -> None:
    """Do as `check_output` does, for an output that may also be - for standard output."""
    if path != STANDARD_OUTPUT:
        check_output(path, suffixes)
    elif as_json:
        raise click.UsageError("--json and -o - cannot share standard output.")


def connection() -> "BoltConnection":
    """Connect to the database that the environment names, until the command ends."""
    from ontopart.database.connection import BoltConnection

    context = click.get_current_context()
    if __name__ not in context.meta:
        context.meta[__name__] = context.with_resource(BoltConnection())
    connected: BoltConnection = context.meta[__name__]
    return connected


def connection_for(*sources: str | None) -> "BoltConnection | None":
    """Connect to the database if any of the sources is in it."""
    return connection() if any(source and source.startswith(STORED) for source in sources) else None


def resolve_source(source: str) -> "str | Stored":
    """Return db:NAME as an ontology in the database. Any other source stays as it is."""
    if not source.startswith(STORED):
        return source
    if source == STORED:
        raise click.UsageError(
            "name an ontology, as in db:hp. `ontopart adopt` gives your own graph a name."
        )
    from ontopart.jobs.sources import Stored

    return Stored(connection(), source.removeprefix(STORED))


def refuse_file_options(settings: Settings, *sources: str, but: Collection[str] = ()) -> None:
    """Refuse the options that shape a partition, if every source has its stored one."""
    if all(source.startswith(STORED) for source in sources):
        problem = f"is for files, since {sources[0]} has its stored partition"
        settings.refuse(problem, *FILE_OPTIONS, but=but)


def require_one_reader_of_input(*files: str | None) -> None:
    """Refuse a call in which several files are standard input."""
    if files.count("-") > 1:
        raise click.UsageError("two files cannot share standard input.")
