"""The commands that partition: run and partition."""

import io
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import ontopart
from flowcluster.declare import check_options
from ontopart._util.files import PARTITION_SUFFIXES
from ontopart._util.tables import write_table
from ontopart.cli.flags import given, json_flag, name_flag, option_flags
from ontopart.cli.reporting import print_json, printable
from ontopart.cli.sources import check_output, refuse
from ontopart.cli.summaries import print_summary
from ontopart.options import (
    FILE_OPTIONS,
    PARTITION_OPTIONS,
    ReadOptions,
    SelectionOptions,
    WriteOptions,
    result_keys,
)

if TYPE_CHECKING:
    from ontopart import Database, Partition

_STANDARD_OUTPUT = "-"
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
@option_flags(*FILE_OPTIONS, WriteOptions)
def run(
    file: str,
    name: str | None,
    output: str | None,
    overlapping: str | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Import FILE into Neo4j, partition it, and write the clusters back."""
    options = _checked(flags, output, overlapping, as_json)
    with ontopart.connect() as db:
        name, result = db._run(file, name, options)
        _report(result, name, output, overlapping, as_json, db)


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
    options = _checked(flags, output, overlapping, as_json)
    if not source.startswith("db:"):
        refuse(options, "is for a db: source, not for files", SelectionOptions, WriteOptions)
        _report(ontopart.partition(source, **options), None, output, overlapping, as_json, None)
        return
    refuse(options, "is for reading files, not for a db: source", ReadOptions)
    name = source.removeprefix("db:") or None
    with ontopart.connect() as db:
        result = db.partition(name, write=not no_write, **options)
        _report(result, name, output, overlapping, as_json, None if no_write else db)


def _checked(
    flags: dict[str, Any], output: str | None, overlapping: str | None, as_json: bool
) -> dict[str, Any]:
    """The options, with every mistake that can be seen before the work begins refused."""
    options = given(flags)
    check_options(options, *PARTITION_OPTIONS)
    if output == _STANDARD_OUTPUT and as_json:
        raise click.UsageError("--json and -o - cannot share standard output.")
    if output != _STANDARD_OUTPUT:
        check_output(output, PARTITION_SUFFIXES)
    if overlapping and options.get("method") != "borderflow":
        raise click.UsageError("--overlapping is for --method borderflow.")
    check_output(overlapping)
    return options


def _report(
    result: "Partition",
    name: str | None,
    output: str | None,
    overlapping: str | None,
    as_json: bool,
    db: "Database | None",
) -> None:
    """`db` is where the partition was written, if anywhere."""
    if overlapping:
        from ontopart.partitions.writers import save_groups

        save_groups(Path(overlapping), result.overlapping)
    if output == _STANDARD_OUTPUT:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        write_table(sys.stdout, ontopart.Member._fields, result)
        sys.stdout.flush()
        return
    if output:
        result.save(output)
    if as_json:
        stored = {"ontology": name, "browser": db.browser} if db else {}
        print_json(result.summary() | stored)
        return
    print_summary(result, name)
    if output:
        click.echo(f"\nSaved to {printable(output)}")
    if db:
        key, flag = result_keys(WriteOptions.pick(result.options).write_property)
        click.echo(f"\nEach class now has {printable(key)} and {printable(flag)}.", nl=False)
        if name and key == WriteOptions().write_property:
            click.echo(" The largest cluster, in Cypher:")
            click.echo(
                f"  {printable(db._query_for_cluster(name, result.clusters[0].id))}", nl=False
            )
        click.echo()
        if browser := db.browser:
            click.echo(f"\nNeo4j Browser: {browser}")
            click.echo("`ontopart db status` shows its password, and `ontopart db stop` ends it.")
