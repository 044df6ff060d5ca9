"""Cutting lineage, and letting go of what that stores."""

from typing import Self

from pyspark import StorageLevel
from pyspark.sql import DataFrame


class Checkpoints:
    """All that one run keeps on the executors. Leaving the block releases it."""

    def __init__(self) -> None:
        self._held: list[DataFrame] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._held:
            self.release(self._held[-1])

    def keep(self, frame: DataFrame) -> DataFrame:
        """Checkpoint a frame. The first action on it stores it, and must read every partition."""
        # Rows of many megabytes would fragment the heap. The system caches the files anyway.
        self._held.append(frame.localCheckpoint(eager=False, storageLevel=StorageLevel.DISK_ONLY))
        return self._held[-1]

    def release(self, frame: DataFrame) -> None:
        """Let go of a frame that `keep` returned."""
        self._held = [other for other in self._held if other is not frame]
        release(frame)


def release(checkpointed: DataFrame) -> None:
    """Free a checkpoint's blocks, which DataFrame.unpersist does not reach.

    Spark Connect has no way to. Its server frees them some time after the last reference is gone.
    """
    if hasattr(checkpointed, "_jdf"):
        blocking = False  # Java takes no keywords.
        checkpointed._jdf.queryExecution().logical().rdd().unpersist(blocking)


def is_lost_checkpoint(error: Exception) -> bool:
    """Say whether the error comes from an executor that was lost with its checkpoints."""
    return "CHECKPOINT_RDD_BLOCK_ID_NOT_FOUND" in str(error) or "Checkpoint block" in str(error)
