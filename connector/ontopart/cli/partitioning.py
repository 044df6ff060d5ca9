"""The commands that partition: run and partition."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ontopart._util.files import PARTITION_SUFFIXES
from ontopart.cli.flags import json_flag, name_flag, option_flags
from ontopart.cli.reporting import print_columns, print_json, printable
from ontopart.cli.sources import (
    STANDARD_OUTPUT,
    check_output,
    check_printable_output,
    connection,
    connection_for,
    parsed,
)
from ontopart.cli.summaries import print_summary
from ontopart.options import (
    PARTITION_OPTIONS,
    RUN_OPTIONS,
    STORED,
    ReadOptions,
    SelectionOptions,
    Settings,
    WriteOptions,
)

if TYPE_CHECKING:
    from ontopart import Diff, Partition

_output_flag = click.option(
    "-o", "--output", metavar="FILE", help=f"Save as {', '.join(PARTITION_SUFFIXES)}; - prints."
)
_overlapping_flag = click.option(
    "--overlapping", metavar="FILE", help="BorderFlow: save its clusters before hardening."
)


@click.command()
@click.argument("file")
@name_flag
@_output_flag
@_overlapping_flag
@json_flag
@option_flags(*RUN_OPTIONS)
def run(
    file: str,
    name: str | None,
    output: str | None,
    overlapping: str | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Import FILE into Neo4j, partition it, and write the clusters back."""
    settings = _checked(flags, output, overlapping, as_json)
    from ontopart.jobs import run as job

    name = job.name_for(file, name)
    result, changes = job.run(connection(), file, name, settings)
    _report(result, name, output, overlapping, as_json, settings.write, changes)


@click.command()
@click.argument("source")
@_output_flag
@_overlapping_flag
@click.option("--no-write", is_flag=True, help="Leave the database as it is.")
@json_flag
@option_flags(*PARTITION_OPTIONS)
def partition(
    source: str,
    output: str | None,
    overlapping: str | None,
    no_write: bool,
    as_json: bool,
    **flags: Any,
) -> None:
    """Partition SOURCE: a file, a URL, - for standard input, or db:NAME.

    An ontology in the database gets its clusters written back. The others need no database.
    A bare db: is the subgraph that the options pick, or else whatever n10s alone loaded.
    """
    settings = _checked(flags, output, overlapping, as_json)
    from ontopart.jobs.partition import partition_file, partition_stored
    from ontopart.jobs.sources import Stored

    if not source.startswith(STORED):
        settings.refuse("is for a db: source, not for files", SelectionOptions, WriteOptions)
        result = partition_file(
            source, settings, connection=connection_for(settings.start.previous)
        )
        _report(result, None, output, overlapping, as_json, None)
        return
    settings.refuse("is for reading files, not for a db: source", ReadOptions)
    name = source.removeprefix(STORED) or None
    result, _ = partition_stored(Stored(connection(), name), settings, write=not no_write)
    _report(result, name, output, overlapping, as_json, None if no_write else settings.write)


def _checked(
    flags: dict[str, Any], output: str | None, overlapping: str | None, as_json: bool
) -> Settings:
    """With every mistake that can be seen before the work begins refused."""
    settings = parsed(flags, *PARTITION_OPTIONS)
    check_printable_output(output, PARTITION_SUFFIXES, as_json)
    if overlapping and settings.method.method != "borderflow":
        raise click.UsageError("--overlapping is for --method borderflow.")
    check_output(overlapping)
    return settings


def _report(
    result: "Partition",
    name: str | None,
    output: str | None,
    overlapping: str | None,
    as_json: bool,
    written: WriteOptions | None,
    changes: "Diff | None" = None,
) -> None:
    """`written` says how the partition went to the database, and `changes` what it replaced."""
    from ontopart.partitions.partition import with_topics
    from ontopart.partitions.writers import columns, save_groups

    if overlapping:
        save_groups(Path(overlapping), result.overlapping)
    if output == STANDARD_OUTPUT:
        print_columns(columns(result))
        return
    if output:
        result.save(output)
    result = with_topics(result, depth=1)
    if as_json:
        top = [topic._asdict() for topic in result.topics.top]
        stored = {"ontology": name, "browser": connection().browser} if written else {}
        print_json(result.summary() | {"topics": top} | stored)
        return
    print_summary(result, name, changes)
    if output:
        click.echo(f"\nSaved to {printable(output)}")
    if written:
        _print_where_to_look(result, name, written)


def _print_where_to_look(result: "Partition", name: str | None, written: WriteOptions) -> None:
    from ontopart.database.read.questions import query_for_cluster

    key, flag = written.keys
    click.echo(f"\nEach class now has {printable(key)} and {printable(flag)}.", nl=False)
    if name and written.is_default_property:
        query = query_for_cluster(connection().bolt, name, int(result.cluster_graph.ids[0]))
        click.echo(f" The largest cluster, in Cypher:\n  {printable(query)}", nl=False)
    click.echo()
    if browser := connection().browser:
        click.echo(f"\nNeo4j Browser: {browser}")
        click.echo("`ontopart db status` shows its password, and `ontopart db stop` ends it.")
