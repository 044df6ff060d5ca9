"""BR-MCL on Spark beside the local engine, on two executors of one core and 2 GB each."""

import json
import multiprocessing
import os
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple
from urllib.request import urlopen

import numpy as np
import psutil
import pyarrow as pa
import pyspark
from pyarrow import parquet

import flowcluster
import flowcluster.spark
from benchmarks.common import header, peak_memory, row
from benchmarks.generated import ontology_like
from ontopart.spark.session import session

# Real executor processes, each with one core and this many MiB.
TWO_EXECUTORS = "local-cluster[2,1,2048]"
# The first iterations are the heaviest, and show how a run grows in a fraction of its time.
FIRST_ITERATIONS = 3


class Run(NamedTuple):
    """What a run on Spark took."""

    seconds: float
    shuffled_bytes: int
    driver_bytes: int
    worker_bytes: int
    """The peak of the largest of the executors' Python processes."""


def drive(edges: str, answer: str, most_iterations: int) -> Run:
    """Cluster on Spark, in a process of its own so that its peak memory is the driver's."""
    warnings.simplefilter("ignore", flowcluster.NotSettledWarning)
    os.environ |= {"SPARK_HOME": str(Path(pyspark.__file__).parent), "SPARK_SCALA_VERSION": "2.13"}
    os.environ["PYSPARK_SUBMIT_ARGS"] = "--executor-memory 2g --driver-memory 3g pyspark-shell"
    spark, _ = session(None, TWO_EXECUTORS)
    frame, context = spark.read.parquet(edges), spark.sparkContext

    def shuffled() -> int:
        api = f"{context.uiWebUrl}/api/v1/applications/{context.applicationId}/executors"
        with urlopen(api) as reply:
            return sum(executor["totalShuffleWrite"] for executor in json.load(reply))

    # Starts the executors and their Pythons.
    flowcluster.spark.cluster(frame.limit(100), max_iterations=3)
    before, start = shuffled(), time.perf_counter()
    found = flowcluster.spark.cluster(frame, max_iterations=most_iterations)
    seconds = time.perf_counter() - start
    workers = [
        each for each in psutil.Process().children(recursive=True) if "python" in each.name()
    ]
    largest = max(peak_memory(worker.pid) for worker in workers)
    run = Run(seconds, shuffled() - before, peak_memory(os.getpid()), largest)
    found.assignments.write.parquet(answer)
    spark.stop()
    return run


def compare(graph: Any, most_iterations: int) -> None:
    """Print the row for one graph."""
    start = time.perf_counter()
    with warnings.catch_warnings(action="ignore", category=flowcluster.NotSettledWarning):
        local = flowcluster.br_mcl(graph, max_iterations=most_iterations)
    local_seconds = time.perf_counter() - start
    spawn = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, spawn) as driver:
        edges, answer = f"{folder}/edges.parquet", f"{folder}/answer"
        parquet.write_table(
            pa.table(dict(zip(("src", "dst"), graph.nonzero(), strict=True))), edges
        )
        seconds, *sizes = driver.submit(drive, edges, answer, most_iterations).result()
        found = parquet.read_table(answer).sort_by("id")
    is_same = np.array_equal(found["cluster"], local.labels)
    is_same &= np.array_equal(found["attractor"], local.is_attractor)
    times = local_seconds, seconds, seconds / local_seconds
    megabytes = (round(size / 1e6) for size in sizes)
    row(graph.shape[0], graph.nnz, local.iterations, *times, *megabytes, "yes" if is_same else "NO")


def main(_: int) -> None:
    """Print a row for each graph."""
    header(
        *("Nodes", "Edges", "Iterations", "Local s", "Spark s", "Ratio", "Shuffled MB"),
        *("Driver's Python MB", "A task's Python MB", "Same clusters"),
    )
    flowcluster.br_mcl(ontology_like(1000))
    compare(ontology_like(2_000_000), flowcluster.Options.max_iterations)
    for size in (2_000_000, 20_000_000):
        compare(ontology_like(size), FIRST_ITERATIONS)
