"""The commands on annotated items: rollup and similar."""

from typing import TYPE_CHECKING, Any

import click

from ontopart._util.files import TOPIC_SUFFIXES
from ontopart.cli.flags import SectionedCommand, depth_flag, json_flag, option_flags, table_flag
from ontopart.cli.reporting import print_columns, print_json, printable
from ontopart.cli.sources import (
    STANDARD_OUTPUT,
    check_printable_output,
    connection_for,
    parse_flags,
    refuse_file_options,
    require_one_reader_of_input,
    resolve_source,
)
from ontopart.options import RELEASE_OPTIONS, ItemOptions, Settings, TopicOptions

if TYPE_CHECKING:
    from ontopart import Ranking, Rollup

# Of a result that is saved, the terminal shows only the start.
_LINES_SHOWN = 40

annotations_flag = click.option(
    "--annotations", metavar="FILE", help="A table of item and term, or an HPOA or GAF file."
)
subset_flag = click.option(
    "--subset",
    metavar="FILE",
    help="Find the topics that these items have more than their share of.",
)


@click.command(cls=SectionedCommand)
@click.argument("source")
@annotations_flag
@subset_flag
@depth_flag
@table_flag
@json_flag
@option_flags(ItemOptions, *RELEASE_OPTIONS)
def rollup(
    *,
    source: str,
    annotations: str | None,
    subset: str | None,
    depth: int | None,
    output: str | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Count the items in each topic of SOURCE, such as the diseases of each organ system.

    An item counts once under every head that one of its terms lies below.
    """
    settings = parse_flags(flags, ItemOptions, *RELEASE_OPTIONS)
    check_printable_output(output, TOPIC_SUFFIXES, as_json)
    _show(rollup_of(source, settings, annotations, subset, depth), output, as_json)


def rollup_of(
    source: str, settings: Settings, annotations: str | None, subset: str | None, depth: int | None
) -> "Rollup":
    """Count the items of a command's SOURCE."""
    require_one_reader_of_input(source, annotations, subset)
    steering = [declared.name for declared in TopicOptions.declarations()]
    refuse_file_options(settings, source, but=["encoding", *steering])
    from ontopart.jobs import rollup as job

    return job.rollup(
        resolve_source(source),
        settings,
        annotations,
        subset=subset,
        depth=depth,
        connection=connection_for(settings.start.previous),
    )


@click.command(cls=SectionedCommand)
@click.argument("source")
@annotations_flag
@click.option("--queries", metavar="FILE", help="A table of query and term, or a list as --like.")
@click.option(
    "--like",
    metavar="NAME",
    multiple=True,
    help="A term of the query, or an item's id. May be repeated.",
)
@click.option("--top", type=click.IntRange(1), default=10, help="Items for a query. Default: 10.")
@table_flag
@json_flag
@option_flags(ItemOptions, *RELEASE_OPTIONS)
def similar(
    *,
    source: str,
    annotations: str | None,
    queries: str | None,
    like: tuple[str, ...],
    top: int,
    output: str | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Rank the items that most resemble some terms of SOURCE, or another item."""
    settings = parse_flags(flags, ItemOptions, *RELEASE_OPTIONS)
    check_printable_output(output, TOPIC_SUFFIXES, as_json)
    if (queries is None) == (not like):
        raise click.UsageError("give either --queries or --like.")
    require_one_reader_of_input(source, annotations, queries)
    refuse_file_options(settings, source, but=["encoding"])
    from ontopart.jobs import similar as job

    ranking, _ = job.similar(
        resolve_source(source),
        settings,
        annotations,
        like or queries,
        top=top,
        connection=connection_for(settings.start.previous),
    )
    _show(ranking, output, as_json)


def _show(result: "Rollup | Ranking", output: str | None, as_json: bool) -> None:
    if output == STANDARD_OUTPUT:
        print_columns(result.columns)
        return
    if output:
        result.save(output)
    if as_json:
        print_json(result.summary())
        return
    lines = str(result).split("\n")
    if output and len(lines) > _LINES_SHOWN:
        lines[_LINES_SHOWN:] = ["..."]
    click.echo("\n".join(map(printable, lines)))
    if output:
        click.echo(f"\nSaved to {printable(output)}")
