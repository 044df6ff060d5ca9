"""The commands that keep the database's ontologies: import, adopt, list and drop."""

from dataclasses import asdict
from typing import Any

import click

import ontopart
from ontopart.cli.flags import SectionedCommand, json_flag, name_flag, option_flags
from ontopart.cli.reporting import print_json, print_table, printable
from ontopart.cli.sources import connection, given_flags, parse_flags
from ontopart.options import IMPORT_OPTIONS, AdoptOptions


@click.command("import", cls=SectionedCommand)
@click.argument("file")
@name_flag
@json_flag
@option_flags(*IMPORT_OPTIONS)
def import_(file: str, name: str | None, as_json: bool, **flags: Any) -> None:
    """Import FILE into Neo4j, in place of any ontology of that name."""
    settings = parse_flags(flags, *IMPORT_OPTIONS)
    from ontopart.jobs import run

    stored = run.import_ontology(connection(), file, run.name_for(file, name), settings)
    _print_stored(stored, as_json)


@click.command(cls=SectionedCommand)
@click.argument("name")
@json_flag
@option_flags(AdoptOptions)
def adopt(name: str, as_json: bool, **flags: Any) -> None:
    """Give the NAME to a graph that is in Neo4j: what n10s loaded, or nodes of your own.

    It then works as db:NAME. No class or link is added, and `drop` leaves the graph as it was.
    """
    options = AdoptOptions.parse(given_flags(flags))
    with ontopart.connect() as db:
        _print_stored(db.adopt(name, **options.as_dict()), as_json)


def _print_stored(stored: "ontopart.StoredOntology", as_json: bool) -> None:
    if as_json:
        print_json(asdict(stored))
        return
    click.echo(f"{printable(stored.name)}: {stored.classes:,} classes and {stored.links:,} links")
    if stored.stale:
        click.echo("Its stored partition is from before this change. Partition it again.", err=True)


@click.command("list")
@json_flag
def list_(as_json: bool) -> None:
    """List the ontologies in the database."""
    with ontopart.connect() as db:
        stored = db.ontologies()
    if as_json:
        print_json({"ontologies": [asdict(ontology) for ontology in stored]})
    elif not stored:
        click.echo("The database has no ontology. Add one with `ontopart run FILE`.", err=True)
    else:
        rows = [
            (
                ontology.name,
                ontology.classes,
                f"{ontology.clusters:,} (stale)" if ontology.stale else ontology.clusters or "-",
                ontology.source,
            )
            for ontology in stored
        ]
        print_table([("name", "classes", "clusters", "source"), *rows])


@click.command()
@click.argument("name")
@json_flag
def drop(name: str, as_json: bool) -> None:
    """Remove an ontology and its partition. What others share with it stays."""
    with ontopart.connect() as db:
        db.drop(name)
    if as_json:
        print_json({"dropped": name})
    else:
        click.echo(f"Dropped {printable(name)}")
