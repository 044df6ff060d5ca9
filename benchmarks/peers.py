"""Whole processes, from edge list to result file, as seconds / peak MB / modularity."""

import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

import flowcluster
from benchmarks.common import (
    COMMAND,
    ONTOLOGIES,
    PROTEINS,
    Process,
    header,
    measure_process,
    row,
    share,
)
from benchmarks.graphs import GENERATED, adjacency, read_groups, without_isolated, write_edge_list

PLOT = Path(__file__).parents[1] / "docs" / "peers.svg"
LIMIT_SECONDS = 150
# A run this long is not repeated.
LONG_SECONDS = 10
PYTHON_PEER = [sys.executable, Path(__file__).with_name("python_peers.py")]
TOOLS = ("BR-MCL", "MCL", "mcl -te 2", "markov-clustering", "Leiden")


def words_for(tool: str, edges: Path, answer: Path) -> list[object]:
    """Return the command line with which a tool clusters an edge list."""
    match tool:
        case "BR-MCL" | "MCL":
            return [*COMMAND, "partition", edges, "--method", tool.lower(), "-o", answer]
        case "mcl -te 2":
            return ["mcl", edges, "--abc", "-I", 2, "-te", 2, "-o", answer]
    return [*PYTHON_PEER, tool, edges, answer]


def compare(graph: Any, tools: list[str], repeats: int) -> dict[str, tuple[Process, float]]:
    """Return the median run and the modularity of each tool that finishes."""
    runs: dict[str, list[Process]] = {tool: [] for tool in tools}
    scores = {}
    with tempfile.TemporaryDirectory() as folder:
        edges, answer = Path(folder, "edges.abc"), Path(folder, "answer.mcl")
        write_edge_list(graph, edges)
        for turn in range(repeats):
            for tool, done in runs.items():
                wanted = turn == 0 or (done and done[0].seconds < LONG_SECONDS)
                if wanted and (
                    run := measure_process(words_for(tool, edges, answer), LIMIT_SECONDS)
                ):
                    done.append(run)
                    labels = read_groups(answer, graph.shape[0])
                    scores[tool] = flowcluster.modularity(graph, labels)
    return {
        tool: (Process(*map(statistics.median, zip(*runs[tool], strict=True))), score)
        for tool, score in scores.items()
    }


def plot(points: dict[str, list[tuple[int, float]]]) -> None:
    """Draw each tool's seconds against the number of nodes, for the manual."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for (tool, pairs), marker in zip(points.items(), "os^Dv", strict=True):
        label = f"ontopart {tool}" if tool in TOOLS[:2] else tool
        axes.loglog(*np.transpose(sorted(pairs)), marker=marker, label=label)
    axes.set(xlabel="nodes", ylabel="seconds, whole process")
    axes.grid(alpha=0.3)
    axes.legend()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "peers"}):
        figure.savefig(PLOT, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))


def main(repeats: int) -> None:
    """Print a row for each graph, and draw the plot."""
    header("Graph", *TOOLS)
    points = {tool: list[tuple[int, float]]() for tool in TOOLS}
    # A tool is not tried on twice the nodes that it failed on.
    most_nodes = dict.fromkeys(TOOLS, sys.maxsize)
    for name in (*PROTEINS, *ONTOLOGIES, *GENERATED):
        graph = without_isolated(adjacency(name))
        tools = [tool for tool in TOOLS if graph.shape[0] < most_nodes[tool]]
        results = compare(graph, tools, repeats)
        cells = dict.fromkeys(tools, f"none in {LIMIT_SECONDS} s")
        for tool, (run, score) in results.items():
            cells[tool] = f"{run.seconds:.2f} / {run.peak_bytes / 1e6:,.0f} / {share(score)}"
            points[tool].append((graph.shape[0], run.seconds))
        row(name, *(cells.get(tool, "not run") for tool in TOOLS))
        most_nodes |= dict.fromkeys(tools - results.keys(), 2 * graph.shape[0])
    plot(points)
