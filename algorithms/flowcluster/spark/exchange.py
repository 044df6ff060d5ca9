"""Rounds of messages between blocks. A DataFrame holds the mail, a partition to a block."""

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

Letter: TypeAlias = tuple[int, str, Any]
Inbox: TypeAlias = defaultdict[str, list[Any]]
# From a block's number and what it was sent, by kind, to what it sends.
Handler: TypeAlias = Callable[[int, Inbox], Iterable[Letter]]


def sealed(letters: Iterable[Letter]) -> Iterator[pa.RecordBatch]:
    for to, kind, content in letters:
        parts = ([to], pa.int32()), ([kind], pa.string()), ([pickle.dumps(content, 5)], pa.binary())
        yield pa.record_batch([pa.array(*part) for part in parts], ["to", "kind", "content"])


def opened(batches: Iterable[pa.RecordBatch]) -> Iterator[Letter]:
    for batch in batches:
        for to, kind, content in zip(*batch.columns, strict=True):
            yield to.as_py(), kind.as_py(), pickle.loads(content.as_buffer())


def delivered(mail: DataFrame, blocks: int, handler: Handler) -> DataFrame:
    """The mail that the blocks send on getting this mail."""

    def work(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        inbox: Inbox = defaultdict(list)
        number = None
        for number, kind, content in opened(batches):  # noqa: B007
            inbox[kind].append(content)
        if number is not None:
            yield from sealed(handler(number, inbox))
            _freeze_what_is_loaded()

    # By id and not by hash, which would give some tasks two blocks and others none.
    return (
        mail.where(sql.col("to") != DRIVER).repartitionById(blocks, "to").mapInArrow(work, SCHEMA)
    )


@cache
def _freeze_what_is_loaded() -> None:
    """Spark's worker collects garbage after each task, and walking all of Numba is most of one."""
    gc.freeze()


def for_driver(mail: DataFrame) -> list[Any]:
    rows = mail.where(sql.col("to") == DRIVER).select("content").collect()
    return [pickle.loads(row[0]) for row in rows]
