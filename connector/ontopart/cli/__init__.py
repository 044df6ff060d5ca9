"""The `ontopart` command. Heavy imports wait inside the commands, so that --help is quick."""

import gc

import click

from ontopart import __version__
from ontopart._util import interrupts
from ontopart.cli import (
    completion,
    diff,
    inspection,
    items,
    matching,
    ontologies,
    partitioning,
    plugin,
    results,
    server,
    topics,
)
from ontopart.cli.reporting import run_reporting_failures


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="ontopart")
def ontopart() -> None:
    """Partition large ontologies, in files or in Neo4j.

    NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD and NEO4J_DATABASE name your own Neo4j. Without them,
    a private one is downloaded and started when a command needs it.
    """


for command in (
    partitioning.run,
    partitioning.partition,
    inspection.inspect,
    topics.topics,
    items.rollup,
    items.similar,
    diff.diff,
    matching.match,
    results.evaluate,
    results.export,
    results.report,
    ontologies.import_,
    ontologies.adopt,
    ontologies.list_,
    ontologies.drop,
    server.db,
    plugin.plugin,
    completion.completion,
):
    completion.complete_files(command)
    ontopart.add_command(command)


def main() -> int:
    """Run the command that the arguments name, and return its exit status."""
    # A command makes few cycles and ends soon. Collecting them would be a fifth of a short run.
    gc.disable()
    interrupts.watch()
    status = run_reporting_failures(
        lambda: ontopart.main(prog_name="ontopart", standalone_mode=False)
    )
    gc.freeze()
    return status
