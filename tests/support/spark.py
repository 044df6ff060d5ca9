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

HOME = Path(pyspark.__file__).parent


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


@contextmanager
def connected(folder):
    """A session of Spark Connect, whose server is a process of its own on loopback."""
    require_java()
    port = free_port()
    settings = {"connect.grpc.binding.address": "127.0.0.1", "connect.grpc.binding.port": port}
    settings |= {"ui.enabled": "false", "sql.shuffle.partitions": 3}
    command = [HOME / "bin" / "spark-submit", "--master", "local[2]"]
    command += ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer"]
    command += [
        word for name, value in settings.items() for word in ("--conf", f"spark.{name}={value}")
    ]
    with ExitStack() as stack:
        launch(stack, folder / "connect.log", command, "Spark Connect server started")
        spark, _ = session.session(None, f"sc://127.0.0.1:{port}")
        # PySpark leaves this set, and later tests start classic sessions.
        stack.callback(os.environ.pop, "SPARK_CONNECT_MODE_ENABLED", None)
        stack.callback(spark.stop)
        yield spark


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def launch(stack, log, command, ready):
    """Start one of Spark's servers until the stack is closed, and wait for it to say `ready`."""
    environment = os.environ | {"SPARK_LOCAL_IP": "127.0.0.1", "SPARK_HOME": str(HOME)}
    environment |= {"PYSPARK_PYTHON": sys.executable, "SPARK_LOCAL_DIRS": str(log.parent)}
    environment["SPARK_MASTER_OPTS"] = "-Dspark.master.rest.enabled=false"
    with log.open("w") as output:
        process = subprocess.Popen(
            command, env=environment, stdout=output, stderr=output, cwd=log.parent
        )
    stack.callback(process.wait)
    stack.callback(kill_tree, process.pid)
    while ready not in log.read_text():
        assert process.poll() is None, log.read_text()
        time.sleep(0.1)
    return process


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
    port = free_port()
    url = f"spark://127.0.0.1:{port}"

    def deploy(name, main_class, ready, *arguments):
        command = [HOME / "bin" / "spark-class", f"org.apache.spark.deploy.{main_class}"]
        command += ["--host", "127.0.0.1", "--webui-port", "0", *arguments]
        return launch(stack, folder / f"{name}.log", command, ready)

    with ExitStack() as stack:
        deploy("master", "master.Master", "elected leader", "--port", str(port))
        size = ["--cores", "1", "--memory", memory]
        yield url, [
            deploy(f"worker {n}", "worker.Worker", "Successfully registered", *size, "--work-dir", folder / f"w{n}", url)
            for n in range(workers)
        ]  # fmt: skip
