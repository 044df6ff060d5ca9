"""The command that prints topics, or the themes of a list of terms."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from ontopart._util.files import TOPIC_SUFFIXES
from ontopart.cli.flags import SectionedCommand, json_flag, option_flags
from ontopart.cli.reporting import print_columns, print_json, printable
from ontopart.cli.sources import (
    STANDARD_OUTPUT,
    check_printable_output,
    connection_for,
    parse_flags,
    refuse_file_options,
    resolve_source,
)
from ontopart.options import RELEASE_OPTIONS, STORED, PreviousOptions

if TYPE_CHECKING:
    from ontopart import Topics

_TERMS_SHOWN = 5


@click.command(cls=SectionedCommand)
@click.argument("source")
@click.option("--depth", type=click.IntRange(1), help="Leave out topics below so many levels.")
@click.option("--terms", metavar="FILE", help="Group these terms into themes: a list, or a table.")
@click.option("--column", help="The heading of the terms. Default: the column that names most.")
@click.option(
    "-o", "--output", metavar="FILE", help=f"Save as {', '.join(TOPIC_SUFFIXES)}; - prints."
)
@json_flag
@option_flags(*RELEASE_OPTIONS)
def topics(
    *,
    source: str,
    depth: int | None,
    terms: str | None,
    column: str | None,
    output: str | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Print the table of contents of SOURCE: a tree of named groups of its clusters."""
    settings = parse_flags(flags, *RELEASE_OPTIONS)
    check_printable_output(output, TOPIC_SUFFIXES, as_json)
    if source == terms == "-":
        raise click.UsageError("SOURCE and --terms cannot share standard input.")
    refuse_file_options(settings, source, but="encoding" if terms else "")
    if source.startswith(STORED):
        settings.refuse(f"is for files, since {source} has its stored topics", PreviousOptions)
    from ontopart.jobs import topics as job

    found = job.topics(
        resolve_source(source),
        settings,
        depth=depth,
        terms=terms,
        column=column,
        connection=connection_for(settings.start.previous),
    )
    if output == STANDARD_OUTPUT:
        print_columns(found.columns)
        return
    if output:
        found.save(output)
    if as_json:
        print_json(found.summary())
        return
    lines = str(found).split("\n") if terms is None else _with_terms(found)
    click.echo("\n".join(map(printable, lines)))
    if output:
        click.echo(f"\nSaved to {printable(output)}")


def _with_terms(themes: "Topics") -> Iterator[str]:
    """Yield each theme with its first terms, which in an enrichment result are the strongest."""
    from ontopart.partitions.topics.views import tree_lines

    table, terms = themes.columns, defaultdict[int, dict[str, str]](dict)
    ids, labels, smallest = (table[key].tolist() for key in ("id", "label", "topic"))
    for id_, label, theme in zip(ids, labels, smallest, strict=True):
        terms[theme][id_] = label
    for theme, margin, label in tree_lines(themes):
        yield margin + label
        indent = " " * (len(margin) + 2)
        labels = list(terms[theme.id].values())
        if list(terms[theme.id]) != [theme.head]:
            yield from (f"{indent}- {label}" for label in labels[:_TERMS_SHOWN])
        if len(labels) > _TERMS_SHOWN:
            yield f"{indent}  and {len(labels) - _TERMS_SHOWN:,} more"
