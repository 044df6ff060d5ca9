"""State that stays on its executor from round to round, while only messages travel.

A frame has a row and a partition for each task. Spark leaves a row where it is in a join if it
knows how the frame is partitioned. It keeps that knowledge through an aggregate in Python, but no
other Python function, and through a checkpoint only if that is planned without adaptive execution.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeAlias

import pyarrow as pa
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

from flowcluster.spark import exchange
from flowcluster.spark.checkpoints import Checkpoints
from flowcluster.spark.exchange import Message, Received
from flowcluster.spark.packing import unpack

# From a task's number, its state and what it was sent, to its new state and what it sends.
Update: TypeAlias = Callable[[int, Any, Received], tuple[Any, Iterable[Message]]]

_STATE = "state"
_ADAPTIVE = "spark.sql.adaptive.enabled"


class Residents:
    """The state of each of so many tasks, which is None at first."""

    def __init__(self, spark: SparkSession, count: int, checkpoints: Checkpoints) -> None:
        self._spark, self._count, self._checkpoints = spark, count, checkpoints
        numbers = spark.range(count, numPartitions=1).selectExpr("int(id) AS to")
        self._rows = numbers.repartitionById(count, "to").selectExpr("to", "binary(null) AS state")
        self._stored: list[tuple[DataFrame, DataFrame]] = []

    def update(self, messages: DataFrame, change: Update) -> DataFrame:
        """Deliver messages to the tasks, and return those that they send as their state changes.

        Nothing runs until those are read, and the first reading must be of every task's.
        """
        inboxes = messages.repartitionById(self._count, "to").groupBy("to")
        inbox = inboxes.agg(sql.expr("collect_list(struct(to, kind, content)) AS inbox"))
        joined = self._rows.join(inbox.hint("shuffle_hash"), "to", "left")
        result = _as_function(change)("to", "state", "inbox").alias("sent")
        with _without_adaptive_execution(self._spark):
            rows = self._checkpoints.keep(joined.groupBy("to").agg(result))
        # The messages are read several times, and the state need not be read with them.
        sent = self._checkpoints.keep(rows.selectExpr("inline(slice(sent, 2, size(sent)))"))
        self._stored.append((rows, sent))
        self._rows = rows.selectExpr("to", "sent[0].content AS state")
        return sent

    def release_earlier(self) -> None:
        """Let go of every state but the latest, which must have been computed."""
        self._release_all_but(1)

    def release(self) -> None:
        """Let go of all state."""
        self._release_all_but(0)
        del self._rows

    def _release_all_but(self, count: int) -> None:
        while len(self._stored) > count:
            for frame in self._stored.pop(0):
                self._checkpoints.release(frame)


def _as_function(change: Update) -> Any:
    """Return an aggregate of one row, whose result is the new state and then the messages."""

    def apply(numbers: pa.Array, states: pa.Array, inboxes: pa.Array) -> pa.Scalar:
        number, state, inbox = numbers[0].as_py(), states[0], inboxes[0]
        batches = [pa.RecordBatch.from_struct_array(inbox.values)] if inbox.is_valid else []
        _, received = exchange.receive(batches)
        before = unpack(state) if state.is_valid else None
        after, messages = change(number, before, received)
        exchange.freeze_what_is_loaded()
        rows = exchange.serialise([(number, _STATE, after), *messages]).to_struct_array()
        return pa.ListArray.from_arrays([0, len(rows)], rows)[0]

    return sql.arrow_udf(apply, f"array<struct<{exchange.SCHEMA}>>")  # type: ignore[attr-defined]


@contextmanager
def _without_adaptive_execution(spark: SparkSession) -> Iterator[None]:
    """Turn adaptive execution off for a moment. Where that is refused, the state is shuffled."""
    is_changed, before = False, None
    with suppress(PySparkException):
        before = spark.conf.get(_ADAPTIVE, None)
        spark.conf.set(_ADAPTIVE, "false")
        is_changed = True
    try:
        yield
    finally:
        if is_changed and before is None:
            spark.conf.unset(_ADAPTIVE)
        elif is_changed and before:
            spark.conf.set(_ADAPTIVE, before)
