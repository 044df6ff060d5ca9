"""A partition in a few lines."""

from typing import TYPE_CHECKING

import click

from ontopart.cli.reporting import print_table, printable

if TYPE_CHECKING:
    from ontopart import Diff, Partition

_SHOWN = 5
_RELATIONS_SHOWN = 3
_BRANCH_HEADINGS = {
    "label": "hub",
    "size": "classes",
    "curvature": "curvature",
    "method": "method",
    "parts": "parts",
    "recall": "recall",
    "modularity": "Q",
    "f_measure": "F",
}


def print_summary(result: "Partition", name: str | None, changes: "Diff | None" = None) -> None:
    """Print a partition's figures, any changes, and its topics or largest clusters."""
    summary, method = result.summary(), result.options["method"]
    counts = "{nodes:,} classes and {edges:,} edges in {clusters:,} ".format(**summary)
    counts += "cluster" if summary["clusters"] == 1 else "clusters"
    click.echo(f"{printable(name)}: {counts}" if name else counts)
    course = (
        f"{'settled' if result.converged else 'did not settle'} in {result.iterations} iterations"
    )
    if result.overlapping:
        course = f"found {len(result.overlapping):,} before hardening"
    origin = f"{method} {course}" if method else "given from outside"
    if result.lineage:
        origin = f"carried on from {printable(result.options['previous'])}"
    click.echo(f"{origin}: modularity {result.modularity:.3f}, {result.cut:.1%} of edge weight cut")
    if damped := summary["details"].get("damped"):
        click.echo(printable(_describe_damping(damped)))
    if changes is not None:
        _print_changes(changes, name, is_carried_on=bool(result.lineage))
    elif result.lineage:
        line = "classes added {added:,}, removed {removed:,}, moved {moved:,}, pinned {pinned:,}"
        line += "; a fresh run's modularity is {fresh_modularity:.3f}"
        click.echo(line.format(**result.lineage.figures))
    click.echo()
    # Whoever asks for modules wants to see those.
    if result.topic_tree and not result.clustering.options.wants_modules:
        topics = result.topics
        top = [(str(topic.id), topic.size, topics.caption(topic)) for topic in topics.top]
        print_table([("topic", "classes", "label"), *top], indent="  ")
    else:
        _print_largest_clusters(result)
    if branches := summary["details"].get("branches"):
        click.echo(f"\nThe largest of {len(branches):,} core clusters:\n")
        rows = [[branch[key] for key in _BRANCH_HEADINGS] for branch in branches[:_SHOWN]]
        print_table([list(_BRANCH_HEADINGS.values()), *rows], indent="  ")


def _describe_damping(damped: dict[str, int]) -> str:
    counts = [f"{relation} ({count:,})" for relation, count in damped.items()]
    listed, others = ", ".join(counts[:_RELATIONS_SHOWN]), len(counts) - _RELATIONS_SHOWN
    more = f" and {others:,} more" if others > 0 else ""
    return f"damped links that crowd onto a few classes: {listed}{more}"


def _print_changes(changes: "Diff", name: str | None, *, is_carried_on: bool) -> None:
    hint = ""
    if changes.renumbered and not is_carried_on:
        hint = f"; {changes.renumbered:,} classes have a new id (see --previous db:{name})"
    click.echo(printable(f"since the last partition: {changes}{hint}"))


def _print_largest_clusters(result: "Partition") -> None:
    from ontopart.partitions.partition import largest_first

    clusters, sizes = result.cluster_graph, result.clustering.sizes
    largest = [
        (str(clusters.ids[number]), int(sizes[number]), clusters.labels[number])
        for number in largest_first(result.clustering)[:_SHOWN]
    ]
    print_table([("cluster", "classes", "label"), *largest], indent="  ")
