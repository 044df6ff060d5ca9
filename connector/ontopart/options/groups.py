"""The options for reading, choosing and writing a graph. flowcluster declares the rest."""

from dataclasses import dataclass
from typing import Any, Literal

import flowcluster
from flowcluster.declare import OptionSet, option
from ontopart.options import parsers


@dataclass(frozen=True, kw_only=True)
class ReadOptions(OptionSet):
    """How to read a file."""

    encoding: str | None = option(
        None,
        "The text encoding, if it is not Unicode and the file does not say.",
        parse=parsers.parse_encoding,
    )
    fetch: bool = option(False, "Download imports and JSON-LD contexts that are not at hand.")
    columns: tuple[str, ...] | None = option(
        None,
        "What a table's columns hold, as in id=Code,parent=Broader.",
        parse=parsers.parse_columns,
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
        None,
        "Use only these relations, as in subclass,part_of.",
        parse=parsers.parse_comma_separated,
    )
    weights: dict[str, float] | None = option(
        None, "Weigh relations other than 1, as in part_of=0.5.", parse=parsers.parse_weights
    )
    root: tuple[str, ...] | None = option(
        None,
        "Take only this class and those below it, by IRI, id or label.",
        parse=parsers.parse_texts,
    )
    prefix: tuple[str, ...] | None = option(
        None,
        "Take only the classes whose IRI or OBO id starts with this.",
        parse=parsers.parse_texts,
    )
    keep_obsolete: bool = option(False, "Keep obsolete classes in the graph.")
    damping: bool = option(
        True, "Weaken the links outside the hierarchy that crowd onto a few classes. Default: yes."
    )


@dataclass(frozen=True, kw_only=True)
class SeedOptions(OptionSet):
    """Where BorderFlow starts."""

    seeds: tuple[str, ...] | None = option(
        None, "BorderFlow: find only the cluster around this class.", parse=parsers.parse_texts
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
        parse=parsers.parse_classes,
    )
    not_heads: tuple[str, ...] | None = option(
        None,
        "Let this class head no topic. It may be given as for --heads.",
        parse=parsers.parse_classes,
    )
    topic_names: dict[str, str] | None = option(
        None, "Name a head's topic, as in HP:0000707=Neurology.", parse=parsers.parse_names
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
        parse=parsers.parse_location,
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
    editable: bool = option(
        False, "Write each axiom in one file only, so that the root can be exported again."
    )

    @property
    def repetitions(self) -> list[str]:
        """The options in use that copy axioms into other modules."""
        in_use = {
            "border": self.border,
            "ancestors": self.ancestors,
            "closure": self.closure != "none",
        }
        return [name for name, is_used in in_use.items() if is_used]


@dataclass(frozen=True, kw_only=True)
class MatchOptions(OptionSet):
    """How two ontologies are matched."""

    min_confidence: float = option(0.8, "Mappings below this are dropped.", at_least=0, at_most=1)
    max_subtask: int = option(150, "The most entities in a subtask, on both sides.", at_least=2)
    many: bool = option(False, "Let a class map to each that has its name.")
    repair: bool = option(
        True, "Drop the mappings that make the ontologies incoherent. Default: yes."
    )
    broad: bool = option(False, "Give a class that has no equivalent its nearest broader class.")
    model: str | None = option(
        None,
        "A sentence-transformers model, or its folder, to compare names across languages.",
        parse=parsers.parse_location,
    )
    curated: str | None = option(
        None, "A curator's verdicts, as SSSOM.", parse=parsers.parse_location
    )
    background: str | None = option(
        None,
        "A third ontology, or db:NAME, whose synonyms may join two names.",
        parse=parsers.parse_location,
    )


@dataclass(frozen=True, kw_only=True)
class SelectionOptions(OptionSet):
    """Which part of the database to partition, if it is not an imported ontology."""

    node_labels: tuple[str, ...] | None = option(
        None, "With db:, take the nodes that have this label.", parse=parsers.parse_texts
    )
    relationship_types: tuple[str, ...] | None = option(
        None, "With db:, take the relationships of this type.", parse=parsers.parse_texts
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
        None, "Take only the classes whose IRI or id starts with this.", parse=parsers.parse_texts
    )
    root: tuple[str, ...] | None = option(
        None, "Take only this class and those below it.", parse=parsers.parse_texts
    )
    node_labels: tuple[str, ...] | None = option(
        None,
        "Take the nodes that have this label, in place of what n10s loaded.",
        parse=parsers.parse_texts,
    )
    parent_types: tuple[str, ...] | None = option(
        None,
        "A type of relationship that leads from a node to its parent.",
        parse=parsers.parse_texts,
    )
    relationship_types: tuple[str, ...] | None = option(
        None, "Another type of relationship that makes an edge.", parse=parsers.parse_texts
    )
    id_property: str | None = option(
        None,
        "The property that tells the nodes apart. Default: id, code, uri, key or name.",
        parse=parsers.parse_key,
    )
    label_property: str | None = option(
        None,
        "The property that people read. Default: label, name or title.",
        parse=parsers.parse_key,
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
class ItemOptions(OptionSet):
    """Where the annotated items are, in a table or in the database."""

    item_label: str | None = option(
        None,
        "Take the nodes with this label as items, in place of a file.",
        parse=parsers.parse_key,
    )
    via: tuple[str, ...] | None = option(
        None, "The type of relationship from such a node to its terms.", parse=parsers.parse_texts
    )
    item_key: str | None = option(None, "The column, or the property, that has each item's id.")
    term_column: str | None = option(None, "The column that has the terms.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.item_label and not self.via:
            raise flowcluster.OptionError("via", "is needed with a label of items")
        if self.via and not self.item_label:
            raise flowcluster.OptionError("item_label", "is needed with a type of relationship")
        if self.item_label and self.term_column:
            raise flowcluster.OptionError("term_column", "is for a table, not for nodes")


@dataclass(frozen=True, kw_only=True)
class WriteOptions(OptionSet):
    """Where a partition is written."""

    write_property: str = option(
        "clusterId", "The property that takes cluster ids.", parse=parsers.parse_key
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
    master: str | None = option(
        None, "The URL of a Spark master, or of Spark Connect. Default: Spark on this machine."
    )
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
ALL_OPTIONS: Groups = (*PARTITION_OPTIONS, ExportOptions, MatchOptions, ItemOptions)
