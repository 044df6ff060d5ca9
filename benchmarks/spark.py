"""BR-MCL on Spark beside the local engine: human on local[2], the rest on two 2 GB executors."""

import json
import multiprocessing
import os
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any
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
from benchmarks.graphs import adjacency
from ontopart.spark.session import session

# Real executor processes, each with one core and this many MiB.
TWO_EXECUTORS = "local-cluster[2,1,2048]"


def drive(master: str, edges: str, answer: str, repeats: int) -> tuple[float, int, int, int]:
    """Cluster on Spark, in a process of its own so that its peak memory is the driver's."""
    os.environ |= {"SPARK_HOME": str(Path(pyspark.__file__).parent), "SPARK_SCALA_VERSION": "2.13"}
    os.environ["PYSPARK_SUBMIT_ARGS"] = "--executor-memory 2g pyspark-shell"
    spark, _ = session(None, master)
    frame, context = spark.read.parquet(edges), spark.sparkContext

    def executors() -> Any:
        api = f"{context.uiWebUrl}/api/v1/applications/{context.applicationId}/executors"
        with urlopen(api) as reply:
            return json.load(reply)

    flowcluster.spark.cluster(frame.limit(100))  # Starts the executors and their Pythons.
    before, seconds = sum(executor["totalShuffleWrite"] for executor in executors()), []
    for _ in range(repeats):
        start = time.perf_counter()
        found = flowcluster.spark.cluster(frame)
        seconds.append(time.perf_counter() - start)
    shuffled = (sum(executor["totalShuffleWrite"] for executor in executors()) - before) // repeats
    python, java = peak_memory(os.getpid()), peak_memory(psutil.Process().children()[0].pid)
    found.assignments.write.parquet(answer)
    spark.stop()
    return float(np.median(seconds)), shuffled, python, java


def main(repeats: int) -> None:
    """Print a row for each graph."""
    header(
        *("Graph", "Edges", "Iterations", "Local s", "Spark s", "Shuffled MB"),
        *("Driver's Python MB", "Driver's JVM MB", "Same clusters"),
    )
    human = adjacency("human")
    for name, graph, master, runs in (
        ("human", human, "local[2]", repeats),
        ("200,000 nodes", ontology_like(200_000), TWO_EXECUTORS, 1),
        ("2 million nodes", ontology_like(2_000_000), TWO_EXECUTORS, 1),
    ):
        flowcluster.br_mcl(human)
        start = time.perf_counter()
        local = flowcluster.br_mcl(graph)
        local_seconds = time.perf_counter() - start
        # Loops keep the nodes that have no edge.
        alone = np.setdiff1d(np.arange(graph.shape[0]), np.concatenate(graph.nonzero()))
        src, dst = (np.concatenate((end, alone)) for end in graph.nonzero())
        spawn = multiprocessing.get_context("spawn")
        with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, spawn) as driver:
            edges, answer = f"{folder}/edges.parquet", f"{folder}/answer"
            parquet.write_table(pa.table({"src": src, "dst": dst}), edges)
            seconds, *sizes = driver.submit(drive, master, edges, answer, runs).result()
            found = parquet.read_table(answer).sort_by("id")
        same = np.array_equal(found["cluster"], local.labels) and np.array_equal(
            found["attractor"], local.is_attractor
        )
        megabytes = (round(size / 1e6) for size in sizes)
        row(
            name,
            graph.nnz,
            local.iterations,
            local_seconds,
            seconds,
            *megabytes,
            "yes" if same else "NO",
        )
