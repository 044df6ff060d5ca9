"""The command that prints topics, or the themes of a list of terms."""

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
from ontopart.options import RELEASE_OPTIONS, STORED, PreviousOptions, Settings

if TYPE_CHECKING:
    from ontopart import Themes

terms_flag = click.option(
    "--terms", metavar="FILE", help="Group these terms into themes: a list, or a table."
)
column_flag = click.option(
    "--column", help="The heading of the terms. Default: the column that names most."
)
score_flag = click.option(
    "--score",
    metavar="COLUMN",
    help="The terms' p-values or scores, which name and order the themes.",
)


@click.command(cls=SectionedCommand)
@click.argument("source")
@depth_flag
@terms_flag
@column_flag
@score_flag
@table_flag
@json_flag
@option_flags(*RELEASE_OPTIONS)
def topics(
    *,
    source: str,
    depth: int | None,
    terms: str | None,
    column: str | None,
    score: str | None,
    output: str | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Print the table of contents of SOURCE: a tree of named groups of its clusters."""
    settings = parse_flags(flags, *RELEASE_OPTIONS)
    check_printable_output(output, TOPIC_SUFFIXES, as_json)
    if source.startswith(STORED):
        settings.refuse(f"is for files, since {source} has its stored topics", PreviousOptions)
    from ontopart.jobs import topics as job
    from ontopart.partitions.topics.themes import theme_lines

    if terms is None:
        job.refuse_without_terms(column=column, score=score)
        refuse_file_options(settings, source)
        database = connection_for(settings.start.previous)
        found = job.topics(resolve_source(source), settings, depth=depth, connection=database)
        lines = str(found).split("\n")
    else:
        found = themes_of(source, settings, terms, column=column, score=score, depth=depth)
        lines = list(theme_lines(found))
    if output == STANDARD_OUTPUT:
        print_columns(found.columns)
        return
    if output:
        found.save(output)
    if as_json:
        print_json(found.summary())
        return
    click.echo("\n".join(map(printable, lines)))
    if output:
        click.echo(f"\nSaved to {printable(output)}")


def themes_of(
    source: str,
    settings: Settings,
    terms: str,
    *,
    column: str | None,
    score: str | None,
    depth: int | None = None,
) -> "Themes":
    """Group a file's terms into themes of a command's SOURCE."""
    require_one_reader_of_input(source, terms)
    refuse_file_options(settings, source, but=["encoding"])
    from ontopart.jobs import topics as job

    themes, _ = job.themes(
        resolve_source(source),
        settings,
        terms,
        depth=depth,
        column=column,
        score=score,
        connection=connection_for(settings.start.previous),
    )
    return themes
