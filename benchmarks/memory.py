"""The peak memory of `ontopart partition FILE` beside the estimate, in MB."""

import tracemalloc

import flowcluster
from benchmarks.common import COMMAND, ONTOLOGIES, header, measure_process, row
from benchmarks.graphs import adjacency
from ontopart.jobs.estimate import estimate
from ontopart.options import Settings


def main(_: int) -> None:
    """Print the measured and the estimated memory for each ontology."""
    header("Ontology", "Process", "Estimate", "Ratio", "Call", "`estimate_memory`", "Ratio")
    flowcluster.br_mcl(adjacency("human"))
    for name, path in ONTOLOGIES.items():
        run, graph = measure_process([*COMMAND, "partition", path], 600), adjacency(name)
        assert run
        tracemalloc.start()
        flowcluster.br_mcl(graph)
        call = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        pairs = (
            (run.peak_bytes, estimate(path, Settings())["bytes"]),
            (call, flowcluster.estimate_memory(graph)),
        )
        row(
            name,
            *(
                cell
                for real, bound in pairs
                for cell in (round(real / 1e6), round(bound / 1e6), bound / real)
            ),
        )
