"""The options as keywords, for editors and type checkers. A test holds them to the groups."""

import os
from collections.abc import Mapping, Sequence
from typing import Literal, TypeAlias, TypedDict

from flowcluster.options import Keywords as MethodKeywords

Names: TypeAlias = str | Sequence[str] | None


class LabelKeywords(TypedDict, total=False):
    language: str | None


class ImportKeywords(LabelKeywords, total=False):
    encoding: str | None
    fetch: bool
    columns: Mapping[str, str | Sequence[str]] | Names
    sheet: str | None


class GraphKeywords(LabelKeywords, total=False):
    relations: Names
    weights: Mapping[str, float] | Names
    root: Names
    prefix: Names
    keep_obsolete: bool


class _ClusteringKeywords(MethodKeywords, GraphKeywords, total=False):
    by: Literal["cut", "topic"]
    min_size: int | None
    seeds: Names
    engine: Literal["local", "spark"]
    master: str | None
    partitions: int | None


class FrameKeywords(GraphKeywords, total=False):
    node_labels: Names
    relationship_types: Names
    weight_property: str | None
    query: str | None


class _WriteKeywords(TypedDict, total=False):
    write_property: str
    style: bool | None


class _PreviousKeywords(TypedDict, total=False):
    previous: str | os.PathLike[str] | None


class ExportKeywords(_PreviousKeywords, total=False):
    format: Literal["turtle", "rdfxml", "obo"] | None
    border: bool
    ancestors: bool
    closure: Literal["none", "bot", "star"]


class MatchKeywords(TypedDict, total=False):
    min_confidence: float
    max_subtask: int
    many: bool
    repair: bool
    curated: str | os.PathLike[str] | None
    background: str | os.PathLike[str] | None


class FileKeywords(_ClusteringKeywords, ImportKeywords): ...


class ReleaseKeywords(FileKeywords, _PreviousKeywords): ...


class FileExportKeywords(FileKeywords, ExportKeywords): ...


class FileMatchKeywords(FileKeywords, MatchKeywords): ...


class RunKeywords(ReleaseKeywords, _WriteKeywords): ...


class FrameWriteKeywords(FrameKeywords, _WriteKeywords): ...


class DatabaseKeywords(_ClusteringKeywords, FrameWriteKeywords, _PreviousKeywords): ...
