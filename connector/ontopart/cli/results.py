"""The commands that start from a partition: evaluate, export and report."""

from pathlib import Path
from typing import Any

import click

import ontopart
from ontopart.cli.flags import given, json_flag, option_flags
from ontopart.cli.matching import alignment_of
from ontopart.cli.reporting import print_json, print_table, printable
from ontopart.cli.sources import check_output, partition_of, refuse, stored_name
from ontopart.cli.summaries import print_summary
from ontopart.options import FILE_OPTIONS, ExportOptions, MatchOptions


@click.command()
@click.argument("source")
@click.option(
    "--truth", metavar="FILE", help="Known groups: one a line, or a table of id, cluster."
)
@click.option("--robustness", is_flag=True, help="Cluster again with edges added and removed.")
@click.option("--sweep", is_flag=True, help="Try inflations and balances, and recommend a pair.")
@click.option("--random-seed", default=0, type=click.IntRange(0), help="For --robustness.")
@json_flag
@option_flags(*FILE_OPTIONS)
def evaluate(
    source: str,
    truth: str | None,
    robustness: bool,
    sweep: bool,
    random_seed: int,
    as_json: bool,
    **flags: Any,
) -> None:
    """Score the partition of SOURCE: the stored one for db:NAME, or a file's, made now."""
    scores = partition_of(source, given(flags)).evaluate(
        truth, robustness=robustness, sweep=sweep, random_seed=random_seed
    )
    if as_json:
        print_json(scores)
        return
    tables = [scores.pop(key) for key in ("robustness", "sweep") if key in scores]
    best = scores.pop("recommended", None)
    print_table(list(scores.items()))
    for rows in tables:
        click.echo()
        print_table([list(rows[0]), *(list(row.values()) for row in rows)])
    if best:
        click.echo("\nRecommended: --inflation {inflation:g} --balance {balance:g}".format(**best))


@click.command()
@click.argument("source")
@click.option("-o", "--output", required=True, metavar="DIR", type=Path, help="A new folder.")
@json_flag
@option_flags(ExportOptions, *FILE_OPTIONS)
def export(source: str, output: Path, as_json: bool, **flags: Any) -> None:
    """Write each cluster of SOURCE as an ontology, with an index and a root that imports them."""
    options = given(flags)
    if (name := stored_name(source, options)) is None:
        result = ontopart.export_modules(source, output, **options)
    else:
        with ontopart.connect() as db:
            result = db.export_modules(name, output, **options)
    if as_json:
        print_json(result.summary())
        return
    print_summary(result, name)
    click.echo(f"\nSaved to {printable(str(output))}. index.tsv lists the modules.")


@click.command()
@click.argument("source")
@click.argument("target", required=False)
@click.option("-o", "--output", required=True, metavar="FILE.html", help="Where to put it.")
@option_flags(*FILE_OPTIONS, MatchOptions)
def report(source: str, target: str | None, output: str, **flags: Any) -> None:
    """Write a page on the partition of SOURCE and, given TARGET, on their mappings."""
    check_output(output, (".html", ".htm"))
    options = given(flags)
    if target is None:
        refuse(options, "is for a report on two sources", MatchOptions)
        partition_of(source, options).report(output)
    else:
        alignment_of(source, target, options, write=False).report(output)
    click.echo(f"Saved to {printable(output)}")
