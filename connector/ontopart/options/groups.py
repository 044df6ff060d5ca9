"""The options for reading, choosing and writing a graph. flowcluster declares the rest."""

import codecs
import math
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import flowcluster
from flowcluster.declare import OptionSet, option

# What the name of a source begins with if it is in the database.
STORED = "db:"


def _parse_texts(value: Any) -> tuple[str, ...]:
    items = tuple(value) if isinstance(value, list | tuple | set | frozenset) else (value,)
    if not all(isinstance(item, str) and item.strip() for item in items):
        raise ValueError(f"must be text or a list of texts, not {value!r}")
    return tuple(item.strip() for item in items)


def _parse_comma_separated(value: Any) -> tuple[str, ...]:
    return _parse_texts([part for item in _parse_texts(value) for part in item.split(",")])


def _parse_weights(value: Any) -> dict[str, float]:
    pairs: Iterable[tuple[Any, Any]]
    if isinstance(value, Mapping):
        pairs = value.items()
    else:
        items = (item.rpartition("=") for item in _parse_comma_separated(value))
        pairs = ((relation, weight) for relation, _, weight in items)
    weights = {}
    for relation, given in pairs:
        try:
            weight = float(given) if isinstance(given, str | numbers.Real) else math.nan
        except ValueError:
            weight = math.nan
        if not (relation and isinstance(relation, str) and 0 <= weight < math.inf):
            raise ValueError(
                f"must give relations weights of 0 or more, as in part_of=0.5, not {value!r}"
            )
        weights[relation.strip()] = weight
    return weights


_ROLES = "id label parent level synonym definition obsolete source target weight".split()


def _parse_columns(value: Any) -> tuple[str, ...]:
    if isinstance(value, Mapping):
        pairs = [
            f"{role}={heading}"
            for role, headings in value.items()
            for heading in _parse_texts(headings)
        ]
    else:
        # A heading may hold a comma.
        pairs = [
            part.strip() for item in _parse_texts(value) for part in re.split(r",(?= *\w+=)", item)
        ]
    for role, _, heading in (pair.partition("=") for pair in pairs):
        if role not in _ROLES or not heading.strip():
            raise ValueError(
                f"must be ROLE=HEADING, with a role of {', '.join(_ROLES)}, not {value!r}"
            )
    return tuple(pairs)


def _parse_classes(value: Any) -> tuple[str, ...]:
    items = value if isinstance(value, list | tuple | set | frozenset) else [value]
    texts = [os.fspath(item) if isinstance(item, os.PathLike) else item for item in items]
    # An empty text says that there is none, against what a previous partition had.
    return _parse_texts([text for text in texts if text != ""])


def _parse_names(value: Any) -> dict[str, str]:
    if isinstance(value, Mapping):
        pairs = list(value.items())
    else:
        parts = [item.partition("=") for item in _parse_texts(value)]
        pairs = [(head, name if mark else None) for head, mark, name in parts]
    if not all(
        isinstance(head, str) and head.strip() and isinstance(name, str) for head, name in pairs
    ):
        raise ValueError(f"must give each head a name, as in HP:0000707=Neurology, not {value!r}")
    return {head.strip(): name.strip() for head, name in pairs}


def _parse_key(value: Any) -> str:
    if not (isinstance(value, str) and value.strip() and value.isprintable()):
        raise ValueError(f"must be the name of a property, not {value!r}")
    return value


def parse_location(value: Any) -> str:
    """Return a path or db:NAME as text, in which the two cannot be confused."""
    if value == STORED:
        raise ValueError("needs an ontology's name after db:. Give your own graph one with adopt")
    if not (isinstance(value, str | os.PathLike) and (text := os.fspath(value))):
        raise ValueError(f"must be a path or db:NAME, not {value!r}")
    # A Path is always a file, whatever its name.
    is_file = not isinstance(value, str) and text.startswith(STORED)
    return f"{os.curdir}{os.sep}{text}" if is_file else str(text)


def _parse_encoding(value: Any) -> str:
    try:
        b"a".decode(value, "ignore")
    except (LookupError, TypeError, ValueError):
        raise ValueError(f"must name a text encoding such as cp1252, not {value!r}") from None
    return codecs.lookup(value).name


@dataclass(frozen=True, kw_only=True)
class ReadOptions(OptionSet):
    """How to read a file."""

    encoding: str | None = option(
        None,
        "The text encoding, if it is not Unicode and the file does not say.",
        parse=_parse_encoding,
    )
    fetch: bool = option(False, "Download imports and JSON-LD contexts that are not at hand.")
    columns: tuple[str, ...] | None = option(
        None, "What a table's columns hold, as in id=Code,parent=Broader.", parse=_parse_columns
    )
    sheet: str | None = option(None, "The sheet of a workbook. Default: the one with most rows.")


@dataclass(frozen=True, kw_only=True)
class LabelOptions(OptionSet):
    """Which label to show."""

    language: str | None = option(
        None, "The language of the labels shown. Default: the one given at import, else en."
    )


@dataclass(frozen=True, kw_only=True)
class GraphOptions(OptionSet):
    """Which classes and relations make up the class graph."""

    relations: tuple[str, ...] | None = option(
        None, "Use only these relations, as in subclass,part_of.", parse=_parse_comma_separated
    )
    weights: dict[str, float] | None = option(
        None, "Weigh relations other than 1, as in part_of=0.5.", parse=_parse_weights
    )
    root: tuple[str, ...] | None = option(
        None, "Take only this class and those below it, by IRI, id or label.", parse=_parse_texts
    )
    prefix: tuple[str, ...] | None = option(
        None, "Take only the classes whose IRI or OBO id starts with this.", parse=_parse_texts
    )
    keep_obsolete: bool = option(False, "Keep obsolete classes in the graph.")
    damping: bool = option(
        True, "Weaken the links outside the hierarchy that crowd onto a few classes. Default: yes."
    )


@dataclass(frozen=True, kw_only=True)
class SeedOptions(OptionSet):
    """Where BorderFlow starts."""

    seeds: tuple[str, ...] | None = option(
        None, "BorderFlow: find only the cluster around this class.", parse=_parse_texts
    )


@dataclass(frozen=True, kw_only=True)
class ModuleOptions(OptionSet):
    """How clusters become modules."""

    by: Literal["cut", "topic"] = option("cut", "Whether modules cut few edges, or follow topics.")
    min_size: int | None = option(
        None, "Fold a module of fewer classes into its nearest relative.", at_least=1
    )

    @property
    def in_use(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        values = self.as_dict().items()
        return {name: value for name, value in values if value != getattr(ModuleOptions, name)}

    def require_size(self, method: flowcluster.Options) -> None:
        """Raise OptionError unless the method makes modules that these options can apply to."""
        if self.in_use and not method.wants_modules:
            name = next(iter(self.in_use))
            raise flowcluster.OptionError(name, "is for modules, so give their largest size too")
        if self.min_size and method.max_size and self.min_size > method.max_size:
            raise flowcluster.OptionError("min_size", "must not be above the largest size")


@dataclass(frozen=True, kw_only=True)
class TopicOptions(OptionSet):
    """Which classes head topics, and what those are called."""

    heads: tuple[str, ...] | None = option(
        None,
        "Make these the top level: a class, a file of classes, or subset:NAME.",
        parse=_parse_classes,
    )
    not_heads: tuple[str, ...] | None = option(
        None, "Let this class head no topic. It may be given as for --heads.", parse=_parse_classes
    )
    topic_names: dict[str, str] | None = option(
        None, "Name a head's topic, as in HP:0000707=Neurology.", parse=_parse_names
    )

    @property
    def in_use(self) -> dict[str, Any]:
        """The options that are set."""
        return {name: value for name, value in self.as_dict().items() if value}

    @property
    def shape(self) -> tuple[set[str], set[str]]:
        """What decides which topics there are."""
        return set(self.heads or ()), set(self.not_heads or ())


@dataclass(frozen=True, kw_only=True)
class PreviousOptions(OptionSet):
    """Which partition to start from."""

    previous: str | None = option(
        None,
        "Start from this partition and keep its ids: a saved one, an export's folder, or db:NAME.",
        parse=parse_location,
    )


@dataclass(frozen=True, kw_only=True)
class ExportOptions(OptionSet):
    """How modules are written."""

    format: Literal["turtle", "rdfxml", "obo"] | None = option(
        None, "The modules' syntax. Default: obo for an OBO file, else turtle."
    )
    border: bool = option(False, "Add the classes that a module has an edge to or from.")
    ancestors: bool = option(False, "Add the paths from its classes to the roots.")
    closure: Literal["none", "bot", "star"] = option(
        "none", "Add each module's locality module, so that it entails all about its classes."
    )


@dataclass(frozen=True, kw_only=True)
class MatchOptions(OptionSet):
    """How two ontologies are matched."""

    min_confidence: float = option(0.8, "Mappings below this are dropped.", at_least=0, below=1.01)
    max_subtask: int = option(150, "The most entities in a subtask, on both sides.", at_least=2)
    many: bool = option(False, "Let a class map to each that has its name.")
    repair: bool = option(
        True, "Drop the mappings that make the ontologies incoherent. Default: yes."
    )
    curated: str | None = option(None, "A curator's verdicts, as SSSOM.", parse=parse_location)
    background: str | None = option(
        None,
        "A third ontology, or db:NAME, whose synonyms may join two names.",
        parse=parse_location,
    )


@dataclass(frozen=True, kw_only=True)
class SelectionOptions(OptionSet):
    """Which part of the database to partition, if it is not an imported ontology."""

    node_labels: tuple[str, ...] | None = option(
        None, "With db:, take the nodes that have this label.", parse=_parse_texts
    )
    relationship_types: tuple[str, ...] | None = option(
        None, "With db:, take the relationships of this type.", parse=_parse_texts
    )
    weight_property: str | None = option(None, "With db:, the property that weighs a relationship.")
    query: str | None = option(
        None, "With db:, Cypher that returns the nodes source and target, and perhaps weight."
    )

    @property
    def in_use(self) -> list[str]:
        """The names of the options that are set."""
        return [name for name, value in self.as_dict().items() if value]


@dataclass(frozen=True, kw_only=True)
class AdoptOptions(OptionSet):
    """Which of the user's nodes make up an ontology, and how they are read."""

    prefix: tuple[str, ...] | None = option(
        None, "Take only the classes whose IRI or id starts with this.", parse=_parse_texts
    )
    root: tuple[str, ...] | None = option(
        None, "Take only this class and those below it.", parse=_parse_texts
    )
    node_labels: tuple[str, ...] | None = option(
        None,
        "Take the nodes that have this label, in place of what n10s loaded.",
        parse=_parse_texts,
    )
    parent_types: tuple[str, ...] | None = option(
        None, "A type of relationship that leads from a node to its parent.", parse=_parse_texts
    )
    relationship_types: tuple[str, ...] | None = option(
        None, "Another type of relationship that makes an edge.", parse=_parse_texts
    )
    id_property: str | None = option(
        None,
        "The property that tells the nodes apart. Default: id, code, uri, key or name.",
        parse=_parse_key,
    )
    label_property: str | None = option(
        None, "The property that people read. Default: label, name or title.", parse=_parse_key
    )
    language: str | None = option(None, "The language of the labels shown. Default: en.")

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("parent_types", "relationship_types", "id_property", "label_property"):
            if getattr(self, name) and not self.node_labels:
                raise flowcluster.OptionError(
                    name, "is for nodes of your own, so give their labels"
                )
        if self.node_labels and not (self.parent_types or self.relationship_types):
            raise flowcluster.OptionError("parent_types", "is needed with node labels")


@dataclass(frozen=True, kw_only=True)
class WriteOptions(OptionSet):
    """Where a partition is written."""

    write_property: str = option(
        "clusterId", "The property that takes cluster ids.", parse=_parse_key
    )
    style: bool | None = option(
        None, "Add labels that colour Neo4j Browser. Default: on the managed server."
    )

    link: bool | None = option(
        None, "Write IN_CLUSTER from each class to its cluster. Default: as the last time."
    )

    @property
    def is_default_property(self) -> bool:
        """Whether cluster ids go to `clusterId`, where the questions read them."""
        return self.write_property == WriteOptions.write_property

    @property
    def keys(self) -> tuple[str, str]:
        """The properties that take the cluster id and the attractor flag."""
        key = self.write_property
        return key, "isAttractor" if self.is_default_property else f"{key}IsAttractor"


@dataclass(frozen=True, kw_only=True)
class EngineOptions(OptionSet):
    """Where to cluster. The result is the same."""

    engine: Literal["local", "spark"] = option("local", "Where to cluster.")
    master: str | None = option(None, "The Spark master's URL. Default: Spark on this machine.")
    partitions: int | None = option(
        None, "How many blocks Spark cuts the graph into. Default: by its size.", at_least=1
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("master", "partitions"):
            if self.engine != "spark" and getattr(self, name) is not None:
                raise flowcluster.OptionError(name, "is for the spark engine")


Groups = tuple[type[OptionSet], ...]
_METHOD_OPTIONS: Groups = (
    flowcluster.Options,
    ModuleOptions,
    SeedOptions,
    TopicOptions,
    GraphOptions,
    LabelOptions,
)
IMPORT_OPTIONS: Groups = (ReadOptions, LabelOptions)
FILE_OPTIONS: Groups = (*_METHOD_OPTIONS, EngineOptions, ReadOptions)
RELEASE_OPTIONS: Groups = (*FILE_OPTIONS, PreviousOptions)
RUN_OPTIONS: Groups = (*RELEASE_OPTIONS, WriteOptions)
# A query must not choose a Spark master.
PROCEDURE_OPTIONS: Groups = (*_METHOD_OPTIONS, PreviousOptions, WriteOptions, SelectionOptions)
DATABASE_OPTIONS: Groups = (*PROCEDURE_OPTIONS, EngineOptions)
FRAME_OPTIONS: Groups = (GraphOptions, LabelOptions, SelectionOptions)
PARTITION_OPTIONS: Groups = (*DATABASE_OPTIONS, ReadOptions)
ALL_OPTIONS: Groups = (*PARTITION_OPTIONS, ExportOptions, MatchOptions)
