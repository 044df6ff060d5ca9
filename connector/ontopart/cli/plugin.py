"""The commands that equip another server."""

import sys
from pathlib import Path

import click

from ontopart._util.files import saving
from ontopart.cli.reporting import printable


@click.group()
def plugin() -> None:
    """Equip your own Neo4j."""


@plugin.command()
@click.option(
    "-o", "--output", required=True, metavar="FILE.jar", type=Path, help="Where to put it."
)
@click.option("--with-n10s", is_flag=True, help="Put the n10s jar beside it.")
def build(output: Path, with_n10s: bool) -> None:
    """Write the plugin's jar, for the plugins folder of your own server."""
    from ontopart.server.plugin import installable, n10s_jar, plugin_jar

    if output.suffix != ".jar":
        raise click.UsageError(f"{output}: Neo4j loads only files that end in .jar.")
    copies = {output: plugin_jar()}
    if with_n10s:
        n10s = n10s_jar()
        copies[output.with_name(n10s.name)] = n10s
    for target, source in copies.items():
        with saving(target) as file:
            file.write(installable(source))
        click.echo(f"Wrote {printable(str(target))}")
    click.echo("If the server has a dbms.security.procedures.allowlist, add ontopart.* to it.")
    click.echo("To partition from Cypher, name a Python that has ontopart in neo4j.conf:")
    click.echo(f"  {engine_setting(sys.executable)}")


def engine_setting(python: str) -> str:
    """Return the line of neo4j.conf that names the engine's Python.

    That file takes a backslash for an escape, and a space for the end of a flag.
    """
    flag = "-Dontopart.python=" + python.replace("\\", "/")
    return "server.jvm.additional=" + (f'"{flag}"' if " " in flag else flag)


@plugin.command()
@click.option("-o", "--output", required=True, metavar="DIR", type=Path, help="Where to put them.")
def browser(output: Path) -> None:
    """Write the style sheet and guide, for the Browser of your own server."""
    from ontopart.server.browser import browser_files

    for name, text in browser_files().items():
        with saving(output / name) as file:
            file.write(text.encode())
        click.echo(f"Wrote {printable(str(output / name))}")
