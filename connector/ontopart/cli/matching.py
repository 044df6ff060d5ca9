"""The command that matches two ontologies."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ontopart._util.files import MAPPING_SUFFIXES
from ontopart.cli.flags import SectionedCommand, json_flag, option_flags
from ontopart.cli.reporting import print_json, print_table, printable
from ontopart.cli.sources import (
    check_output,
    connection_for,
    parse_flags,
    refuse_file_options,
    resolve_source,
)
from ontopart.options import FILE_OPTIONS, MatchOptions, Settings

if TYPE_CHECKING:
    from ontopart import Alignment


@click.command(cls=SectionedCommand)
@click.argument("source")
@click.argument("target")
@click.option("-o", "--output", metavar="FILE", help="Save as Alignment .rdf, or as .sssom.tsv.")
@click.option("--reference", metavar="FILE", help="Score against these mappings.")
@click.option("--partial", is_flag=True, help="The reference judges only the entities that it has.")
@click.option("--candidates", metavar="FILE", help="Save the five best targets of each source.")
@click.option("--unmatched", metavar="FILE", help="Save what has no mapping, on either side.")
@click.option("--subtasks", metavar="FILE", help="Save the subtasks as a table.")
@click.option("--export-subtasks", metavar="DIR", type=Path, help="Save them as pairs of modules.")
@click.option("--no-write", is_flag=True, help="Leave the database as it is.")
@json_flag
@option_flags(MatchOptions, *FILE_OPTIONS)
def match(
    *,
    source: str,
    target: str,
    output: str | None,
    reference: str | None,
    partial: bool,
    candidates: str | None,
    unmatched: str | None,
    subtasks: str | None,
    export_subtasks: Path | None,
    no_write: bool,
    as_json: bool,
    **flags: Any,
) -> None:
    """Match SOURCE and TARGET through their partitions. Two db: sources get MAPS_TO links."""
    settings = parse_flags(flags, MatchOptions, *FILE_OPTIONS)
    from ontopart.formats.tables.references import read_reference
    from ontopart.modules import check_folder

    check_output(output, MAPPING_SUFFIXES)
    for table in (candidates, unmatched, subtasks):
        check_output(table)
    saved = [
        str(path) for path in (output, candidates, unmatched, subtasks, export_subtasks) if path
    ]
    _refuse_overwriting(saved, settings.match.curated)
    if partial and not reference:
        raise click.UsageError("--partial is for a --reference.")
    if export_subtasks:
        check_folder(export_subtasks)
    known = read_reference(reference) if reference else None
    result = alignment_of(source, target, settings, write=not no_write)
    for path, save in (
        (output, result.save),
        (candidates, result.save_candidates),
        (unmatched, result.save_unmatched),
        (subtasks, result.save_subtasks),
        (export_subtasks, result.export_subtasks),
    ):
        if path:
            save(path)
    scores = result.evaluate(known, partial=partial) if known else {}
    if as_json:
        print_json(result.summary() | scores)
    else:
        _print_outcome(result, scores, saved)


def _print_outcome(result: "Alignment", scores: dict[str, Any], saved: list[str]) -> None:
    _print_summary(result.summary())
    if scores:
        click.echo()
        print_table(list(scores.items()), indent="  ")
    for path in saved:
        click.echo(f"Saved to {printable(path)}")
    if "write" in result.seconds:
        others = ", or MAPS_TO_BROADER if it is no equivalence" if result.broad else ""
        click.echo(f"Each mapping is now a MAPS_TO relationship{others}.")
    elif not (saved or scores):
        click.echo("Save them with -o FILE.rdf or -o FILE.sssom.tsv.", err=True)


def _refuse_overwriting(saved: list[str], curated: str | None) -> None:
    if curated and any(Path(path).resolve() == Path(curated).resolve() for path in saved):
        raise click.UsageError(f"saving to {curated} would lose its verdicts. Choose another file.")


def _print_summary(summary: dict[str, Any]) -> None:
    click.echo(
        "{mappings:,} mappings from {anchors:,} anchors, in {subtasks:,} subtasks that hold "
        "{size_ratio:.1%} of all pairs".format(**summary)
    )
    if summary["mappings"]:
        bands = {**summary["bands"], "to check": summary["bands"]["check"], "check": 0}
        click.echo(", ".join(f"{count:,} {band}" for band, count in bands.items() if count))
    if summary["broad"]:
        click.echo("{broad:,} more to a broader or narrower class".format(**summary))
    if summary["withheld"]:
        click.echo("--many --no-repair would give {withheld:,} more".format(**summary))


def alignment_of(source: str, target: str, settings: Settings, *, write: bool) -> "Alignment":
    """Match two sources. Options that shape a partition apply to whichever is a file."""
    from ontopart.jobs import match as job

    refuse_file_options(settings, source, target, but=["threads"])
    connection = connection_for(settings.match.background)
    return job.match(
        resolve_source(source), resolve_source(target), settings, connection, write=write
    )
