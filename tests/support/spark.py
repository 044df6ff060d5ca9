"""A Spark session for tests, on this machine or on a standalone master."""

import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
import pyarrow as pa
import pyspark
import pytest

import ontopart
from ontopart.spark import session


def require_java():
    try:
        session._check_java()
    except ontopart.SparkError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@contextmanager
def started(master):
    require_java()
    spark, _ = session.session(None, master)
    spark.conf.set("spark.sql.shuffle.partitions", 3)
    try:
        yield spark
    finally:
        spark.stop()


def edge_frame(spark, adjacency, name=int):
    """A loop keeps each node in it."""
    entries = adjacency.tocoo()
    rows = [
        (name(a), name(b), float(w)) for a, b, w in zip(*entries.coords, entries.data, strict=True)
    ]
    rows += [(name(node), name(node), 1.0) for node in range(adjacency.shape[0])]
    return spark.createDataFrame(
        pa.table(dict(zip(("src", "dst", "weight"), zip(*rows, strict=True), strict=True)))
    )


def cached(spark):
    return set(spark.sparkContext._jsc.getPersistentRDDs())


def kill_tree(pid):
    with suppress(psutil.NoSuchProcess):
        for process in [parent := psutil.Process(pid), *parent.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                process.kill()


@contextmanager
def standalone(folder, workers=2, memory="2g"):
    """A master and its workers on loopback. Yields its URL and the workers' processes."""
    require_java()
    home = Path(pyspark.__file__).parent
    environment = os.environ | {"SPARK_LOCAL_IP": "127.0.0.1", "SPARK_HOME": str(home)}
    environment |= {"PYSPARK_PYTHON": sys.executable, "SPARK_LOCAL_DIRS": str(folder)}
    environment["SPARK_MASTER_OPTS"] = "-Dspark.master.rest.enabled=false"
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url = f"spark://127.0.0.1:{port}"

    def launch(name, main_class, ready, *arguments):
        log = folder / f"{name}.log"
        command = [home / "bin" / "spark-class", f"org.apache.spark.deploy.{main_class}"]
        command += ["--host", "127.0.0.1", "--webui-port", "0", *arguments]
        with log.open("w") as output:
            process = subprocess.Popen(command, env=environment, stdout=output, stderr=output)
        stack.callback(process.wait)
        stack.callback(kill_tree, process.pid)
        while ready not in log.read_text():
            assert process.poll() is None, log.read_text()
            time.sleep(0.1)
        return process

    with ExitStack() as stack:
        launch("master", "master.Master", "elected leader", "--port", str(port))
        size = ["--cores", "1", "--memory", memory]
        yield url, [
            launch(f"worker {n}", "worker.Worker", "Successfully registered", *size, "--work-dir", folder / f"w{n}", url)
            for n in range(workers)
        ]  # fmt: skip
