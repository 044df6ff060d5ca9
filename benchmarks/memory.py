"""the peak memory of `ontopart partition FILE` beside the estimate, in MB"""

import tracemalloc

import flowcluster
from benchmarks.common import COMMAND, ONTOLOGIES, header, measured, row
from benchmarks.graphs import adjacency
from ontopart.jobs.estimate import estimate
from ontopart.options import Settings


def main(_: int) -> None:
    header("Ontology", "Process", "Estimate", "Ratio", "Call", "`estimate_memory`", "Ratio")
    flowcluster.br_mcl(adjacency("human"))
    for name, path in ONTOLOGIES.items():
        run, graph = measured([*COMMAND, "partition", path], 600), adjacency(name)
        assert run
        tracemalloc.start()
        flowcluster.br_mcl(graph)
        call = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        pairs = (
            (run.peak_bytes, estimate(path, Settings())["bytes"]),
            (call, flowcluster.estimate_memory(graph)),
        )
        row(name, *(c for r, e in pairs for c in (round(r / 1e6), round(e / 1e6), e / r)))
