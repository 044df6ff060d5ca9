"""The commands that keep the database's ontologies: import, list and drop."""

from dataclasses import asdict
from typing import Any

import click

import ontopart
from ontopart.cli.flags import SectionedCommand, json_flag, name_flag, option_flags
from ontopart.cli.reporting import print_json, print_table, printable
from ontopart.cli.sources import connection, parse_flags
from ontopart.options import IMPORT_OPTIONS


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
    if as_json:
        print_json(asdict(stored))
        return
    click.echo(f"{printable(stored.name)}: {stored.classes:,} classes and {stored.links:,} links")
    if stored.stale:
        click.echo("Its stored partition is from before this import. Partition it again.", err=True)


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
