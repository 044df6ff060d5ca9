"""Rounds of messages between the driver and numbered tasks. A DataFrame holds them."""

import gc
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any, TypeAlias

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

from flowcluster.spark.packing import pack, unpack

SCHEMA = "to int, kind string, content binary"
DRIVER = -1
_MOST_CORES = 1 << 16

# The task that it goes to, or DRIVER; its kind; and its content.
Message: TypeAlias = tuple[int, str, Any]
Received: TypeAlias = defaultdict[str, list[Any]]
# From a task's number and what it was sent, by kind, to what it sends.
Handler: TypeAlias = Callable[[int, Received], Iterable[Message]]


def serialise(messages: Iterable[Message]) -> pa.RecordBatch:
    """Make a batch with a row for each message."""
    rows = list(messages)
    return pa.record_batch(
        {
            "to": pa.array([to for to, _, _ in rows], pa.int32()),
            "kind": pa.array([kind for _, kind, _ in rows], pa.string()),
            "content": pa.array([pack(content) for _, _, content in rows], pa.binary()),
        }
    )


def receive(batches: Iterable[pa.RecordBatch]) -> tuple[int | None, Received]:
    """Return the task that some messages are for, if there are any, and their contents by kind."""
    number, received = None, defaultdict(list)
    for batch in batches:
        for to, kind, content in zip(batch["to"], batch["kind"], batch["content"], strict=True):
            number = to.as_py()
            received[kind.as_py()].append(unpack(content))
    return number, received


def send_from_driver(spark: SparkSession, messages: Iterable[Message]) -> DataFrame:
    """Return a frame of messages, in a batch each, since Spark limits the size of one."""
    return spark.createDataFrame(pa.Table.from_batches([serialise([each]) for each in messages]))


def run_round(messages: DataFrame, tasks: int, handler: Handler) -> DataFrame:
    """Deliver the messages, and return those that each task's handler sends in reply."""

    def work(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        number, received = receive(batches)
        if number is not None:
            yield serialise(handler(number, received))
            freeze_what_is_loaded()

    # By id and not by hash, which would give some tasks two numbers and others none.
    return messages.repartitionById(tasks, "to").mapInArrow(work, SCHEMA)


@cache
def freeze_what_is_loaded() -> None:
    """Hide what is loaded from the garbage collector, once in each worker.

    Spark's worker collects garbage after each task, and walking all of Numba is most of one.
    """
    gc.freeze()


def collect_for_driver(messages: DataFrame) -> list[Any]:
    """Collect the contents of the messages that go to the driver."""
    return collect(messages.where(f"to = {DRIVER}"))


def collect(messages: DataFrame) -> list[Any]:
    """Collect the contents of all the messages."""
    return list(map(unpack, messages.select("content").toArrow()["content"]))


def count_cores(spark: SparkSession) -> int:
    """Return how many tasks a session runs at once, which Spark Connect does not say."""
    parts = spark.range(_MOST_CORES).select(sql.spark_partition_id().alias("part"))
    return int(parts.agg(sql.max("part")).collect()[0][0]) + 1
