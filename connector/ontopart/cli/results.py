"""The commands that start from a partition: evaluate, export and report."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ontopart.cli.flags import SectionedCommand, json_flag, option_flags
from ontopart.cli.items import annotations_flag, rollup_of, subset_flag
from ontopart.cli.matching import alignment_of
from ontopart.cli.reporting import print_json, print_table, printable
from ontopart.cli.sources import (
    check_output,
    connection_for,
    parse_flags,
    refuse_file_options,
    resolve_source,
)
from ontopart.cli.summaries import print_summary
from ontopart.cli.topics import column_flag, score_flag, terms_flag, themes_of
from ontopart.options import (
    FILE_OPTIONS,
    RELEASE_OPTIONS,
    STORED,
    ExportOptions,
    ItemOptions,
    MatchOptions,
    Settings,
)

if TYPE_CHECKING:
    from ontopart import Partition


@click.command(cls=SectionedCommand)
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
    *,
    source: str,
    truth: str | None,
    robustness: bool,
    sweep: bool,
    random_seed: int,
    as_json: bool,
    **flags: Any,
) -> None:
    """Score the partition of SOURCE: the stored one for db:NAME, or a file's, made now."""
    scores = _partition_of(source, parse_flags(flags, *FILE_OPTIONS)).evaluate(
        truth,
        robustness=robustness,
        sweep=sweep,
        random_seed=random_seed,
        encoding=flags["encoding"],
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


@click.command(cls=SectionedCommand)
@click.argument("source")
@click.option("-o", "--output", required=True, metavar="DIR", type=Path, help="A new folder.")
@json_flag
@option_flags(ExportOptions, *RELEASE_OPTIONS)
def export(source: str, output: Path, as_json: bool, **flags: Any) -> None:
    """Write each cluster of SOURCE as an ontology, with an index and a root that imports them."""
    settings = parse_flags(flags, ExportOptions, *RELEASE_OPTIONS)
    from ontopart.jobs import export as job

    refuse_file_options(settings, source)
    result = job.export(
        resolve_source(source), output, settings, connection_for(settings.start.previous)
    )
    if as_json:
        print_json(result.summary())
        return
    print_summary(result, source.removeprefix(STORED) if source.startswith(STORED) else None)
    click.echo(f"\nSaved to {printable(str(output))}. index.tsv lists the modules.")


@click.command(cls=SectionedCommand)
@click.argument("source")
@click.argument("target", required=False)
@click.option("-o", "--output", required=True, metavar="FILE.html", help="Where to put it.")
@annotations_flag
@subset_flag
@terms_flag
@column_flag
@score_flag
@option_flags(*FILE_OPTIONS, MatchOptions, ItemOptions)
def report(
    *,
    source: str,
    target: str | None,
    output: str,
    annotations: str | None,
    subset: str | None,
    terms: str | None,
    column: str | None,
    score: str | None,
    **flags: Any,
) -> None:
    """Write a page on the partition of SOURCE and, given TARGET, on their mappings.

    With --annotations its map is sized by items, and with --terms it draws their themes.
    """
    check_output(output, (".html", ".htm"))
    settings = parse_flags(flags, *FILE_OPTIONS, MatchOptions, ItemOptions)
    has_items = bool(annotations or subset or settings.given_in(ItemOptions))
    if has_items + (terms is not None) + (target is not None) > 1:
        raise click.UsageError("a page shows one of TARGET, --annotations and --terms.")
    from ontopart.jobs.topics import refuse_without_terms

    if terms is None:
        refuse_without_terms(column=column, score=score)
    if target is None:
        settings.refuse("is for a report on two sources", MatchOptions)
    if target is not None:
        alignment_of(source, target, settings, write=False).report(output)
    elif terms is not None:
        themes_of(source, settings, terms, column=column, score=score).report(output)
    elif has_items:
        rollup_of(source, settings, annotations, subset, depth=None).report(output)
    else:
        _partition_of(source, settings, with_texts=True).report(output)
    click.echo(f"Saved to {printable(output)}")


def _partition_of(source: str, settings: Settings, *, with_texts: bool = False) -> "Partition":
    from ontopart.jobs.partition import partition_of
    from ontopart.model.ontology import Detail

    refuse_file_options(settings, source)
    detail = Detail.WHOLE if with_texts else Detail.OUTLINE
    return partition_of(resolve_source(source), settings, detail, keep_ontology=False).partition
