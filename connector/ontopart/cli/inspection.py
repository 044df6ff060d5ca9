"""The command that says how a file is read."""

from typing import Any

import click

from ontopart.cli.flags import SectionedCommand, json_flag, option_flags
from ontopart.cli.reporting import print_json, print_table, printable
from ontopart.cli.sources import parse_flags
from ontopart.options import IMPORT_OPTIONS


@click.command(cls=SectionedCommand)
@click.argument("source")
@json_flag
@option_flags(*IMPORT_OPTIONS)
def inspect(*, source: str, as_json: bool, **flags: Any) -> None:
    """Show how the file SOURCE is read: its format, columns, counts and a few links."""
    settings = parse_flags(flags, *IMPORT_OPTIONS)
    from ontopart.jobs import inspection

    found = inspection.inspect(source, settings)
    if as_json:
        print_json(found)
        return
    use = f", for --{found['option']}" if found["option"] else ""
    click.echo(printable(f"{source} is read as {found['format']}{use}."))
    sections: dict[str, list[tuple[object, ...]]] = {
        "Columns": [(each["heading"], each["role"] or "not used") for each in found["columns"]],
        "Counts": [(name, count) for name, count in found.items() if isinstance(count, int)],
        "Relations with most links": list(found["relations"].items()),
        "Some links": [tuple(each.values()) for each in found["examples"]],
    }
    for heading, rows in sections.items():
        if rows:
            click.echo(f"\n{heading}")
            print_table(rows, indent="  ")
    click.echo("\nWarnings" if found["warnings"] else "\nReading it gave no warning.")
    for warning in found["warnings"]:
        click.echo(f"  {printable(warning)}")
