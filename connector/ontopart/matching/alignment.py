"""Mappings between two ontologies, as users get them."""

import os
from collections import Counter
from collections.abc import Iterator
from collections.abc import Mapping as Options
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from flowcluster.declare import check_options
from ontopart._util.progress import Stopwatch
from ontopart.formats import Source, read_with_originals
from ontopart.formats.tables.references import read_reference
from ontopart.jobs.partition import partition_ontology
from ontopart.matching import evaluation, writers
from ontopart.matching.pipeline import Outcome, matched
from ontopart.matching.sides import Side
from ontopart.options import FILE_OPTIONS, MatchOptions
from ontopart.partitions.writers import optional
from ontopart.report.notebook import alignment_html
from ontopart.report.page import save_report
from ontopart.spark.session import session_for

if TYPE_CHECKING:
    import pandas


class Mapping(NamedTuple):
    """Two classes, or two properties, that mean the same."""

    source: str
    source_label: str
    target: str
    target_label: str
    confidence: float
    evidence: tuple[str, ...]


class Subtask(NamedTuple):
    sources: tuple[str, ...]
    targets: tuple[str, ...]


def match(source: Source, target: Source, **options: Any) -> "Alignment":
    """Partition two files, URLs or rdflib graphs, and match them. Needs no database.

    Takes the options of `partition`, and `min_confidence`, `max_subtask` and `many`.
    """
    check_options(options, *FILE_OPTIONS, MatchOptions)
    watch = Stopwatch()
    sides = side_of(source, options, watch), side_of(target, options, watch)
    return Alignment._of(sides, options, watch)


def side_of(source: Source, options: Options[str, Any], watch: Stopwatch) -> Side:
    with session_for(options, None) as session:
        with watch.stage("read"):
            ontology, originals = read_with_originals(source, options)
        partition = partition_ontology(ontology, options, watch, session)
    return Side.of(ontology, partition._found, originals)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Alignment:
    """Iterating gives each Mapping: classes in order of id, then properties."""

    _outcome: Outcome
    options: dict[str, Any]
    seconds: dict[str, float]

    @classmethod
    def _of(cls, sides: tuple[Side, Side], options: Options[str, Any], watch: Stopwatch) -> Self:
        chosen = MatchOptions.pick(options)
        outcome = matched(sides, chosen, options.get("threads"), watch)
        return cls(_outcome=outcome, options={**options, **chosen.as_dict()}, seconds=watch.seconds)

    def __len__(self) -> int:
        return len(self._outcome.pairs)

    def __iter__(self) -> Iterator[Mapping]:
        source, target = self._outcome.sides
        for a, b, *rest in self._outcome.pairs:
            yield Mapping._make(
                (source.ids[a], source.label(a), target.ids[b], target.label(b), *rest)
            )

    def __repr__(self) -> str:
        return f"<Alignment of {len(self):,} mappings>"

    @cached_property
    def subtasks(self) -> list[Subtask]:
        source, target = (side.ids.__getitem__ for side in self._outcome.sides)
        found = self._outcome.subtasks
        return [Subtask(tuple(map(source, a)), tuple(map(target, b))) for a, b in found]

    def summary(self) -> dict[str, Any]:
        """What the shell prints with --json."""
        return {
            "mappings": len(self),
            "anchors": len(self._outcome.anchors),
            "subtasks": len(self._outcome.subtasks),
            "size_ratio": evaluation.size_ratio(self._outcome),
            "options": self.options,
            "seconds": self.seconds,
        }

    def evaluate(self, reference: str | os.PathLike[str]) -> dict[str, Any]:
        """Precision, recall and so on, against a file of Alignment RDF or SSSOM."""
        return evaluation.grades(self._outcome, read_reference(reference))

    def save(self, path: str | os.PathLike[str]) -> None:
        """As the suffix says: Alignment RDF for .rdf, and SSSOM for .sssom.tsv."""
        writers.save_mappings(Path(path), self._outcome)

    def save_subtasks(self, path: str | os.PathLike[str]) -> None:
        """A table of subtask, side and id."""
        writers.save_subtasks(Path(path), self._outcome)

    def export_subtasks(self, folder: str | os.PathLike[str]) -> None:
        """For another matcher: a pair of modules in RDF/XML for each subtask, with ancestors."""
        options = {"format": "rdfxml", "ancestors": True}
        writers.export_subtasks(Path(folder), self._outcome, options)

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write one HTML file, which works offline, with both partitions and the mappings."""
        save_report(Path(path), [side.found for side in self._outcome.sides], list(self))

    def _repr_html_(self) -> str:
        source, target = self._outcome.sides
        of_classes = (pair for pair in self._outcome.pairs if pair.source < len(source.found.ids))
        pairs = Counter((source.clusters[a], target.clusters[b]) for a, b, *_ in of_classes)
        rows = [(m.source_label, m.target_label, m.confidence, ", ".join(m.evidence)) for m in self]
        return alignment_html(repr(self)[1:-1], (source.found, target.found), rows, pairs)

    def to_pandas(self) -> "pandas.DataFrame":
        return optional("pandas").DataFrame(list(self), columns=Mapping._fields)
