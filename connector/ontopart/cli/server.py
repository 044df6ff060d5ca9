"""The commands for the managed server."""

import os
from typing import TYPE_CHECKING

import click

from ontopart.cli.flags import json_flag
from ontopart.cli.reporting import print_json, print_table

if TYPE_CHECKING:
    from ontopart.server.managed import Address, ManagedServer


@click.group()
def db() -> None:
    """Start, stop or open the managed Neo4j."""


@db.command()
@json_flag
def start(as_json: bool) -> None:
    """Start it, unless it is running."""
    _print_status(_server().start(), as_json, with_password=as_json)


@db.command()
@json_flag
def stop(as_json: bool) -> None:
    """Stop it. Its data stays."""
    was_running = _server().stop()
    if as_json:
        _print_status(None, as_json, with_password=False)
    else:
        click.echo("Stopped Neo4j" if was_running else "Neo4j was not running")


@db.command()
@json_flag
def status(as_json: bool) -> None:
    """Show whether it is running, with its address and password."""
    _print_status(_server().address(), as_json, with_password=True)


@db.command("open")
def open_() -> None:
    """Open Neo4j Browser on it."""
    import webbrowser

    address = _server().start()
    _print_status(address, as_json=False, with_password=True)
    click.echo("Paste the password into Browser. The guide opens once you are in.")
    if not webbrowser.open(address.browser):
        click.echo("No web browser was found here. Open the address above in one.", err=True)


def _server() -> "ManagedServer":
    from ontopart.server.managed import ManagedServer

    if os.environ.get("NEO4J_URI"):
        click.echo("This is the managed server. Other commands use the one at NEO4J_URI.", err=True)
    return ManagedServer()


def _print_status(address: "Address | None", as_json: bool, *, with_password: bool) -> None:
    from ontopart.server.managed import USER

    details: dict[str, str | None] = dict.fromkeys(("uri", "user", "password", "browser"))
    if address:
        password = address.password if with_password else "run `ontopart db status` to see it"
        details.update(uri=address.uri, user=USER, password=password, browser=address.browser)
    if as_json:
        print_json({"running": address is not None, **details})
    elif address:
        click.echo("Neo4j is running")
        print_table(list(details.items()), indent="  ")
    else:
        click.echo("Neo4j is not running. Start it with `ontopart db start`.")
