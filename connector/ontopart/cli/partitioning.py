"""The commands that partition: run and partition."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from ontopart._util.files import PARTITION_SUFFIXES
from ontopart.cli.flags import SectionedCommand, json_flag, name_flag, option_flags
from ontopart.cli.reporting import print_columns, print_json, printable
from ontopart.cli.sources import (
    STANDARD_OUTPUT,
    check_output,
    check_printable_output,
    connection,
    connection_for,
    parse_flags,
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


class _Outputs(NamedTuple):
    """Where and how the user wants the result."""

    output: str | None
    overlapping: str | None
    as_json: bool


@click.command(cls=SectionedCommand)
@click.argument("file")
@name_flag
@_output_flag
@_overlapping_flag
@json_flag
@option_flags(*RUN_OPTIONS)
def run(
    *,
    file: str,
    name: str | None,
    output: str | None,
    overlapping: str | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Import FILE into Neo4j, partition it, and write the clusters back."""
    outputs = _Outputs(output, overlapping, as_json)
    settings = _check_call(flags, outputs)
    from ontopart.jobs import run as job

    name = job.name_for(file, name)
    result, changes = job.run(connection(), file, name, settings)
    _report(result, outputs, name=name, written=settings.write, changes=changes)


@click.command(cls=SectionedCommand)
@click.argument("source")
@_output_flag
@_overlapping_flag
@click.option("--no-write", is_flag=True, help="Leave the database as it is.")
@json_flag
@option_flags(*PARTITION_OPTIONS)
def partition(
    *,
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
    outputs = _Outputs(output, overlapping, as_json)
    settings = _check_call(flags, outputs)
    from ontopart.jobs.partition import partition_of, partition_stored
    from ontopart.jobs.sources import Stored
    from ontopart.model.ontology import Detail

    if not source.startswith(STORED):
        settings.refuse("is for a db: source, not for files", SelectionOptions, WriteOptions)
        database = connection_for(settings.start.previous)
        found = partition_of(
            source, settings, Detail.OUTLINE, connection=database, keep_ontology=False
        )
        _report(found.partition, outputs)
        return
    settings.refuse("is for reading files, not for a db: source", ReadOptions)
    name = source.removeprefix(STORED) or None
    result, _ = partition_stored(Stored(connection(), name), settings, write=not no_write)
    _report(result, outputs, name=name, written=None if no_write else settings.write)


def _check_call(flags: dict[str, Any], outputs: _Outputs) -> Settings:
    """Parse the flags, and refuse every mistake that can be seen before the work begins."""
    settings = parse_flags(flags, *PARTITION_OPTIONS)
    check_printable_output(outputs.output, PARTITION_SUFFIXES, outputs.as_json)
    if outputs.overlapping and settings.method.method != "borderflow":
        raise click.UsageError("--overlapping is for --method borderflow.")
    check_output(outputs.overlapping)
    return settings


def _report(
    result: "Partition",
    outputs: _Outputs,
    *,
    name: str | None = None,
    written: WriteOptions | None = None,
    changes: "Diff | None" = None,
) -> None:
    """Save and print a partition, with how it was `written` and the `changes` that it made."""
    from ontopart.partitions.partition import add_topics
    from ontopart.partitions.writers import columns, save_groups

    output, overlapping, as_json = outputs
    if overlapping:
        save_groups(Path(overlapping), result.overlapping)
    if output == STANDARD_OUTPUT:
        print_columns(columns(result))
        return
    if output:
        result.save(output)
    result = add_topics(result, depth=1)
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
