"""Rounds of messages between blocks. A DataFrame holds them, a partition to a block."""

import gc
import pickle
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any, TypeAlias

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

SCHEMA = "to int, kind string, content binary"
DRIVER = -1

# The block that it goes to, or DRIVER; its kind; and its content.
Message: TypeAlias = tuple[int, str, Any]
Received: TypeAlias = defaultdict[str, list[Any]]
# From a block's number and what it was sent, by kind, to what it sends.
Handler: TypeAlias = Callable[[int, Received], Iterable[Message]]


def serialise(messages: Iterable[Message]) -> Iterator[pa.RecordBatch]:
    """Pickle each message into a batch of one row."""
    for to, kind, content in messages:
        yield pa.record_batch(
            {
                "to": pa.array([to], pa.int32()),
                "kind": pa.array([kind], pa.string()),
                "content": pa.array([pickle.dumps(content, protocol=5)], pa.binary()),
            }
        )


def deserialise(batches: Iterable[pa.RecordBatch]) -> Iterator[Message]:
    """Read the messages that `serialise` wrote."""
    for batch in batches:
        for to, kind, content in zip(*batch.columns, strict=True):
            yield to.as_py(), kind.as_py(), pickle.loads(content.as_buffer())


def run_round(messages: DataFrame, blocks: int, handler: Handler) -> DataFrame:
    """Deliver the messages, and return those that each block's handler sends in reply."""

    def work(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        received: Received = defaultdict(list)
        number = None
        for to, kind, content in deserialise(batches):
            number = to
            received[kind].append(content)
        if number is not None:
            yield from serialise(handler(number, received))
            _freeze_what_is_loaded()

    # By id and not by hash, which would give some tasks two blocks and others none.
    return (
        messages.where(sql.col("to") != DRIVER)
        .repartitionById(blocks, "to")
        .mapInArrow(work, SCHEMA)
    )


@cache
def _freeze_what_is_loaded() -> None:
    """Hide what is loaded from the garbage collector, once in each worker.

    Spark's worker collects garbage after each task, and walking all of Numba is most of one.
    """
    gc.freeze()


def collect_for_driver(messages: DataFrame) -> list[Any]:
    """Collect the contents of the messages that go to the driver."""
    rows = messages.where(sql.col("to") == DRIVER).select("content").collect()
    return [pickle.loads(row["content"]) for row in rows]
