"""Finding a Spark session, or starting one."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from typing import TYPE_CHECKING

import psutil

from flowcluster import OptionError
from ontopart._util.progress import log
from ontopart.errors import SparkError
from ontopart.options import Settings
from ontopart.server import jars, java

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_CONNECT = "sc://"


def session(given: "SparkSession | None", master: str | None) -> tuple["SparkSession", bool]:
    """Return the caller's session, or the active one, or a new one; and whether it is new."""
    if missing := [name for name in ("pyspark", "graphframes") if not find_spec(name)]:
        raise SparkError(f"Spark needs {missing[0]}. Install the extra: pip install '.[spark]'.")
    from pyspark.sql import SparkSession

    from flowcluster.spark.clustering import version_problem

    if problem := version_problem():
        raise SparkError(problem)
    if existing := given or SparkSession.getActiveSession():
        # A session of Spark Connect has no context.
        context = getattr(existing, "sparkContext", None)
        if master and not (context.master == master if context else master.startswith(_CONNECT)):
            raise OptionError("master", "cannot change a session that has started")
        return existing, False
    if (address := master or os.environ.get("SPARK_REMOTE", "")).startswith(_CONNECT):
        with explaining_failures():
            return SparkSession.builder.remote(address).getOrCreate(), True
    _leave_connect_mode()
    _check_java()
    paths = jars.fetch(jars.pinned("graphframes"), "GraphFrames")
    # Otherwise executors on this machine would take whichever python3 is on the path.
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    master = master or "local[*]"
    if master.startswith("local"):
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    log.info("Starting Spark on %s", master)
    settings = {
        "spark.jars": ",".join(path.as_uri() for path in paths),
        "spark.log.level": "ERROR",
        "spark.ui.showConsoleProgress": "false",
        # A row for each class comes to the driver, which passes the usual 1 GB near ten million.
        "spark.driver.maxResultSize": "0",
    }
    if master.startswith("local") and not _has_own_settings():
        # The executors live in the driver's heap, which would be 1 GB.
        quarter_of_memory_gb = psutil.virtual_memory().total // 4 // 2**30
        settings["spark.driver.memory"] = f"{max(quarter_of_memory_gb, 1)}g"
    with explaining_failures(), _leaving_no_process():
        builder = SparkSession.builder.appName("ontopart").master(master)
        return builder.config(map=dict(settings)).getOrCreate(), True


def _leave_connect_mode() -> None:
    """Remove the flag that a session of Spark Connect leaves, and that a classic one fails on."""
    if "SPARK_REMOTE" not in os.environ:
        os.environ.pop("SPARK_CONNECT_MODE_ENABLED", None)


def _has_own_settings() -> bool:
    """Tell whether the user has any of Spark's own ways to set its memory in use."""
    names = ("SPARK_DRIVER_MEMORY", "PYSPARK_SUBMIT_ARGS", "SPARK_CONF_DIR", "SPARK_HOME")
    return any(name in os.environ for name in names)


@contextmanager
def _leaving_no_process() -> Iterator[None]:
    """End Spark's JVM on Ctrl-C, since it would wait for ever for a Python that has left."""
    before = set(psutil.Process().children(recursive=True))
    try:
        yield
    except KeyboardInterrupt:
        for process in set(psutil.Process().children(recursive=True)) - before:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        raise


@contextmanager
def session_for(
    settings: Settings, given: "SparkSession | None"
) -> Iterator["SparkSession | None"]:
    """Yield a session if the settings ask for Spark, and stop it if it was started here."""
    chosen = settings.engine
    if chosen.engine != "spark":
        yield None
        return
    settings.method.require_flow_method()
    if settings.seeds.seeds:
        raise OptionError("seeds", "are for borderflow, which stays local")
    spark, is_new = session(given, chosen.master)
    try:
        with explaining_failures():
            yield spark
    finally:
        if is_new:
            spark.stop()
            _leave_connect_mode()


@contextmanager
def explaining_failures() -> Iterator[None]:
    """Turn a failure of Spark into a SparkError that names its cause."""
    from py4j.protocol import Py4JError
    from pyspark.errors import PySparkException

    try:
        yield
    except (Py4JError, PySparkException) as error:
        causes = re.findall(
            r"^(?:Caused by: |: )?[\w.]+(?:Error|Exception): (.+)", str(error), re.M
        )
        cause = causes[-1] if causes else str(error).strip().partition("\n")[0]
        advice = " Install ontopart[spark] on every executor." if "No module named" in cause else ""
        if "OutOfMemoryError" in str(error):
            advice = " On this machine, set SPARK_DRIVER_MEMORY higher, as in 8g."
        if "maxResultSize" in str(error):
            advice = " Raise spark.driver.maxResultSize, or set it to 0."
        raise SparkError(f"Spark failed: {cause.rstrip('.')}.{advice}") from error


def _check_java() -> None:
    if not java.of_the_system():
        raise SparkError(
            f"Spark needs Java {java.OLDEST} or later, on the PATH or in JAVA_HOME. Install a JDK "
            "such as OpenJDK 21; the Java that runs the managed Neo4j lacks parts that Spark needs."
        )
