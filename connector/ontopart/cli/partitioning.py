"""The commands that partition: run and partition."""

import io
import sys
from typing import TYPE_CHECKING, Any

import click

import ontopart
from flowcluster import OptionError
from flowcluster.declare import OptionSet, check_options
from ontopart.cli.flags import given, json_flag, name_flag, option_flags
from ontopart.cli.reporting import print_json, print_table, printable
from ontopart.options import (
    ALL_OPTIONS,
    FILE_OPTIONS,
    ReadOptions,
    SelectionOptions,
    WriteOptions,
    result_keys,
)
from ontopart.progress import Stopwatch
from ontopart.tables import check_destination, write_table

if TYPE_CHECKING:
    from ontopart import Database, Partition

_STANDARD_OUTPUT = "-"
_CLUSTERS_SHOWN = 5
_output_flag = click.option(
    "-o", "--output", metavar="FILE", help="Write a row for each class: .tsv, .csv, or - to print."
)


@click.command()
@click.argument("file")
@name_flag
@_output_flag
@json_flag
@option_flags(*FILE_OPTIONS)
def run(file: str, name: str | None, output: str | None, as_json: bool, **flags: Any) -> None:
    """Import FILE into Neo4j, partition it, and write the clusters back."""
    options, watch = _checked(flags, output, as_json), Stopwatch()
    with ontopart.connect() as db:
        name = db._import(file, name, options, watch).name
        result = db._partition(name, options, watch, write=True)
        _report(result, name, output, as_json, db)


@click.command()
@click.argument("source")
@_output_flag
@click.option("--no-write", is_flag=True, help="Leave the database as it is.")
@json_flag
@option_flags(*ALL_OPTIONS)
def partition(source: str, output: str | None, no_write: bool, as_json: bool, **flags: Any) -> None:
    """Partition SOURCE: a file, a URL, - for standard input, or db:NAME.

    An ontology in the database gets its clusters written back. The others need no database.
    A bare db: is the subgraph that the options pick, or else whatever n10s alone loaded.
    """
    options = _checked(flags, output, as_json)
    if not source.startswith("db:"):
        _refuse(options, "is for a db: source, not for files", SelectionOptions, WriteOptions)
        _report(ontopart.partition(source, **options), None, output, as_json, None)
        return
    _refuse(options, "is for reading files, not for a db: source", ReadOptions)
    name = source.removeprefix("db:") or None
    with ontopart.connect() as db:
        result = db.partition(name, write=not no_write, **options)
        _report(result, name, output, as_json, None if no_write else db)


def _refuse(options: dict[str, Any], problem: str, *groups: type[OptionSet]) -> None:
    for declared in (d for group in groups for d in group.declarations()):
        if declared.name in options:
            raise OptionError(declared.name, problem)


def _checked(flags: dict[str, Any], output: str | None, as_json: bool) -> dict[str, Any]:
    """The options, with every mistake that can be seen before the work begins refused."""
    options = given(flags)
    check_options(options, *ALL_OPTIONS)
    if output == _STANDARD_OUTPUT and as_json:
        raise click.UsageError("--json and -o - cannot share standard output.")
    if output not in (None, _STANDARD_OUTPUT):
        try:
            check_destination(str(output))
        except ontopart.OutputError as error:
            raise click.UsageError(str(error)) from None
    return options


def _report(
    result: "Partition", name: str | None, output: str | None, as_json: bool, db: "Database | None"
) -> None:
    """`db` is where the partition was written, if anywhere."""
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
    _print_summary(result, name)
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


def _print_summary(result: "Partition", name: str | None) -> None:
    summary = result.summary()
    counts = "{nodes:,} classes and {edges:,} edges in {clusters:,} clusters".format(**summary)
    click.echo(f"{printable(name)}: {counts}" if name else counts)
    click.echo(
        f"{result.options['method']} {'settled' if result.converged else 'did not settle'} in "
        f"{result.iterations} iterations: modularity {result.modularity:.3f}, "
        f"{result.cut:.1%} of edge weight cut\n"
    )
    largest = [(str(c.id), c.size, c.label) for c in result.clusters[:_CLUSTERS_SHOWN]]
    print_table([("cluster", "classes", "attractor"), *largest], indent="  ")
