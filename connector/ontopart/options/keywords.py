"""The options as keywords, for editors and type checkers. A test holds them to the groups."""

import os
from collections.abc import Mapping, Sequence
from typing import Literal, TypeAlias, TypedDict

from flowcluster.options import Keywords as MethodKeywords

TextOrTexts: TypeAlias = str | Sequence[str] | None
_Classes: TypeAlias = str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | None


class LabelKeywords(TypedDict, total=False):
    """The keywords that choose a label."""

    language: str | None


class ImportKeywords(LabelKeywords, total=False):
    """The keywords for reading a file."""

    encoding: str | None
    fetch: bool
    columns: Mapping[str, str | Sequence[str]] | TextOrTexts
    sheet: str | None


class AdoptKeywords(LabelKeywords, total=False):
    """The keywords for adopting a graph."""

    prefix: TextOrTexts
    root: TextOrTexts
    node_labels: TextOrTexts
    parent_types: TextOrTexts
    relationship_types: TextOrTexts
    id_property: str | None
    label_property: str | None


class GraphKeywords(LabelKeywords, total=False):
    """The keywords that choose classes and relations."""

    relations: TextOrTexts
    weights: Mapping[str, float] | TextOrTexts
    root: TextOrTexts
    prefix: TextOrTexts
    keep_obsolete: bool
    damping: bool


class _TopicKeywords(TypedDict, total=False):
    heads: _Classes
    not_heads: _Classes
    topic_names: Mapping[str, str] | TextOrTexts


class _ClusteringKeywords(MethodKeywords, GraphKeywords, _TopicKeywords, total=False):
    by: Literal["cut", "topic"]
    min_size: int | None
    seeds: TextOrTexts
    engine: Literal["local", "spark"]
    master: str | None
    partitions: int | None


class FrameKeywords(GraphKeywords, total=False):
    """The keywords that choose a graph in the database."""

    node_labels: TextOrTexts
    relationship_types: TextOrTexts
    weight_property: str | None
    query: str | None


class _WriteKeywords(TypedDict, total=False):
    write_property: str
    style: bool | None
    link: bool | None


class _PreviousKeywords(TypedDict, total=False):
    previous: str | os.PathLike[str] | None


class ExportKeywords(_PreviousKeywords, total=False):
    """The keywords for writing modules."""

    format: Literal["turtle", "rdfxml", "obo"] | None
    border: bool
    ancestors: bool
    editable: bool
    closure: Literal["none", "bot", "star"]


class MatchKeywords(TypedDict, total=False):
    """The keywords for matching."""

    min_confidence: float
    max_subtask: int
    many: bool
    repair: bool
    broad: bool
    model: str | os.PathLike[str] | None
    curated: str | os.PathLike[str] | None
    background: str | os.PathLike[str] | None


class FileKeywords(_ClusteringKeywords, ImportKeywords):
    """The keywords for clustering a file."""


class ReleaseKeywords(FileKeywords, _PreviousKeywords):
    """The keywords for clustering a file, perhaps from an earlier partition."""


class FileExportKeywords(FileKeywords, ExportKeywords):
    """The keywords for making modules of a file."""


class FileMatchKeywords(FileKeywords, MatchKeywords):
    """The keywords for matching two files."""


class RunKeywords(ReleaseKeywords, _WriteKeywords):
    """The keywords for importing a file, clustering it and writing the result back."""


class FrameWriteKeywords(FrameKeywords, _WriteKeywords):
    """The keywords for writing Spark's result to the database."""


class DatabaseKeywords(_ClusteringKeywords, FrameWriteKeywords, _PreviousKeywords):
    """The keywords for clustering a graph in the database."""


class ItemKeywords(TypedDict, total=False):
    """The keywords that say where annotated items are."""

    item_label: str | None
    via: TextOrTexts
    item_key: str | None
    term_column: str | None


class RollupKeywords(ItemKeywords, _TopicKeywords):
    """The keywords for counting items in a stored ontology's topics."""


class FileItemKeywords(ReleaseKeywords, ItemKeywords):
    """The keywords for clustering a file, and for the items that are annotated with it."""
