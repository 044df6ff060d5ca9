"""The command that matches two ontologies."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ontopart._util.files import MAPPING_SUFFIXES
from ontopart.cli.flags import json_flag, option_flags
from ontopart.cli.reporting import print_json, print_table, printable
from ontopart.cli.sources import check_output, opened, parsed, refuse_file_options
from ontopart.options import FILE_OPTIONS, MatchOptions, Settings

if TYPE_CHECKING:
    from ontopart import Alignment


@click.command()
@click.argument("source")
@click.argument("target")
@click.option("-o", "--output", metavar="FILE", help="Save as Alignment .rdf, or as .sssom.tsv.")
@click.option("--reference", metavar="FILE", help="Score against these mappings.")
@click.option("--subtasks", metavar="FILE", help="Save the subtasks as a table.")
@click.option("--export-subtasks", metavar="DIR", type=Path, help="Save them as pairs of modules.")
@click.option("--no-write", is_flag=True, help="Leave the database as it is.")
@json_flag
@option_flags(MatchOptions, *FILE_OPTIONS)
def match(
    source: str,
    target: str,
    output: str | None,
    reference: str | None,
    subtasks: str | None,
    export_subtasks: Path | None,
    no_write: bool,
    as_json: bool,
    **flags: Any,
) -> None:
    """Match SOURCE and TARGET through their partitions. Two db: sources get MAPS_TO links."""
    settings = parsed(flags, MatchOptions, *FILE_OPTIONS)
    from ontopart.formats.tables.references import read_reference
    from ontopart.modules import check_folder

    check_output(output, MAPPING_SUFFIXES)
    check_output(subtasks)
    if export_subtasks:
        check_folder(export_subtasks)
    known = read_reference(reference) if reference else None
    result = alignment_of(source, target, settings, write=not no_write)
    if output:
        result.save(output)
    if subtasks:
        result.save_subtasks(subtasks)
    if export_subtasks:
        result.export_subtasks(export_subtasks)
    summary, scores = result.summary(), result.evaluate(known) if known else {}
    if as_json:
        print_json(summary | scores)
        return
    click.echo(
        "{mappings:,} mappings from {anchors:,} anchors, in {subtasks:,} subtasks that hold "
        "{size_ratio:.1%} of all pairs".format(**summary)
    )
    if scores:
        click.echo()
        print_table(list(scores.items()), indent="  ")
    for path in filter(None, (output, subtasks, export_subtasks)):
        click.echo(f"Saved to {printable(str(path))}")
    if "write" in result.seconds:
        click.echo("Each mapping is now a MAPS_TO relationship.")
    elif not (output or scores or subtasks or export_subtasks):
        click.echo("Save them with -o FILE.rdf or -o FILE.sssom.tsv.", err=True)


def alignment_of(source: str, target: str, settings: Settings, *, write: bool) -> "Alignment":
    """Options that shape a partition apply to whichever of the two is a file."""
    from ontopart.jobs import match as job

    refuse_file_options(settings, source, target, but="threads")
    return job.match(opened(source), opened(target), settings, write=write)
