"""The command that compares two versions of an ontology, or two partitions."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from ontopart._util.files import DIFF_SUFFIXES
from ontopart.cli.flags import SectionedCommand, json_flag, option_flags
from ontopart.cli.reporting import print_columns, print_json, printable
from ontopart.cli.sources import (
    STANDARD_OUTPUT,
    check_printable_output,
    connection_for,
    parse_flags,
)
from ontopart.options import IMPORT_OPTIONS

if TYPE_CHECKING:
    from ontopart import Diff

_SHOWN = 10


@click.command(cls=SectionedCommand)
@click.argument("old")
@click.argument("new")
@click.option(
    "--ontology", metavar="FILE", help="NEW's ontology, to group by topic: a table has none."
)
@click.option(
    "-o", "--output", metavar="FILE", help=f"Save as {', '.join(DIFF_SUFFIXES)}; - prints."
)
@json_flag
@option_flags(*IMPORT_OPTIONS)
def diff(
    *, old: str, new: str, ontology: str | None, output: str | None, as_json: bool, **flags: Any
) -> None:
    """Say how NEW differs from OLD: ontology files, partitions, exports or db:NAME."""
    settings = parse_flags(flags, *IMPORT_OPTIONS)
    check_printable_output(output, DIFF_SUFFIXES, as_json)
    from ontopart.jobs import diff as job
    from ontopart.partitions.releases.diff import columns

    found = job.diff(old, new, ontology, settings, connection_for(old, new))
    if output == STANDARD_OUTPUT:
        print_columns(columns(found))
        return
    if output:
        found.save(output)
    if as_json:
        print_json(found.summary())
        return
    click.echo("\n".join(map(printable, _lines(found, is_saved=bool(output)))))
    if output:
        click.echo(f"\nSaved to {printable(output)}")


def _lines(found: "Diff", *, is_saved: bool) -> Iterator[str]:
    from ontopart.partitions.releases.diff import headlines, sections

    yield from headlines(found)
    if found.renumbered > len(found.moved):
        yield f"Classes with another cluster id, moved or not: {found.renumbered:,}."
    topics, is_cut = sections(found), False
    for topic, kinds in topics.items():
        yield from ("", topic or "In no topic") if topic or len(topics) > 1 else ("",)
        for kind, rows in kinds.items():
            heading = kind.ljust(len("definition ") if found.edits else len("removed "))
            yield from (f"  {heading}{subject}: {outcome}" for subject, outcome in rows[:_SHOWN])
            if len(rows) > _SHOWN:
                is_cut = True
                yield f"  {heading}and {len(rows) - _SHOWN:,} more"
    if is_cut and not is_saved:
        yield from ("", "-o changes.html, .md or .tsv saves them all.")
    if list(topics) == [""] and not found.has_edits_compared:
        yield from ("", "A table holds no topics. --ontology FILE groups the changes by them.")
