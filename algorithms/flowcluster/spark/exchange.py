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

Message: TypeAlias = tuple[int, str, Any]
Received: TypeAlias = defaultdict[str, list[Any]]
# From a block's number and what it was sent, by kind, to what it sends.
Handler: TypeAlias = Callable[[int, Received], Iterable[Message]]


def serialised(messages: Iterable[Message]) -> Iterator[pa.RecordBatch]:
    for to, kind, content in messages:
        parts = ([to], pa.int32()), ([kind], pa.string()), ([pickle.dumps(content, 5)], pa.binary())
        yield pa.record_batch([pa.array(*part) for part in parts], ["to", "kind", "content"])


def deserialised(batches: Iterable[pa.RecordBatch]) -> Iterator[Message]:
    for batch in batches:
        for to, kind, content in zip(*batch.columns, strict=True):
            yield to.as_py(), kind.as_py(), pickle.loads(content.as_buffer())


def exchanged(messages: DataFrame, blocks: int, handler: Handler) -> DataFrame:
    """The messages that the blocks send on getting these."""

    def work(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        received: Received = defaultdict(list)
        number = None
        for number, kind, content in deserialised(batches):  # noqa: B007
            received[kind].append(content)
        if number is not None:
            yield from serialised(handler(number, received))
            _freeze_what_is_loaded()

    # By id and not by hash, which would give some tasks two blocks and others none.
    return (
        messages.where(sql.col("to") != DRIVER)
        .repartitionById(blocks, "to")
        .mapInArrow(work, SCHEMA)
    )


@cache
def _freeze_what_is_loaded() -> None:
    """Spark's worker collects garbage after each task, and walking all of Numba is most of one."""
    gc.freeze()


def for_driver(messages: DataFrame) -> list[Any]:
    rows = messages.where(sql.col("to") == DRIVER).select("content").collect()
    return [pickle.loads(row[0]) for row in rows]
