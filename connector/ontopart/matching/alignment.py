"""Mappings between two ontologies, as users get them."""

import os
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ontopart._util.progress import Stopwatch
from ontopart._util.tables import columns_of, save_table
from ontopart.formats.tables.references import Reference, read_reference
from ontopart.matching import curation, evaluation, writers
from ontopart.matching.pipeline import Outcome, match_sides
from ontopart.matching.review import describe_side, review_of
from ontopart.matching.scoring import BANDS, Pair, band_of
from ontopart.matching.sides import Side
from ontopart.matching.verdicts import Said, Verdicts
from ontopart.model.ontology import Ontology
from ontopart.model.verdicts import Predicate
from ontopart.options import ALL_OPTIONS, Settings
from ontopart.partitions.display import matched_side, save_report
from ontopart.partitions.writers import import_optional
from ontopart.report.notebook import alignment_html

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

    @property
    def band(self) -> str:
        """How far to trust it: "sure" or "check", or "accepted" if a curator has done so."""
        return band_of(self.confidence, self.evidence)


class BroadMapping(NamedTuple):
    """A class, and one that is broader or, if a curator says so, narrower."""

    source: str
    source_label: str
    target: str
    target_label: str
    confidence: float
    evidence: tuple[str, ...]
    predicate: Predicate
    """Either "broad" or "narrow", which is said of the target."""

    @property
    def band(self) -> str:
        """How far to trust it: "check", or "accepted" if a curator has done so."""
        return band_of(self.confidence, self.evidence, self.predicate)


class Candidate(NamedTuple):
    """One of the five best targets for a source, whether or not it is mapped to it."""

    source_id: str
    source_label: str
    target_id: str
    target_label: str
    rank: int
    confidence: float
    evidence: tuple[str, ...]


class Unmatched(NamedTuple):
    """A class or property with no mapping."""

    side: str
    """Either "source" or "target"."""
    id: str
    label: str
    topic: str | None
    """The label of a class's top-level topic."""


class Subtask(NamedTuple):
    """The ids of some sources, and of the targets that they were compared with."""

    sources: tuple[str, ...]
    targets: tuple[str, ...]


def align(
    sides: tuple[Side, Side],
    settings: Settings,
    watch: Stopwatch,
    said: Said,
    background: Ontology | None,
) -> "Alignment":
    """Match two ontologies, under what a curator has `said` and with any `background`."""
    verdicts = Verdicts.of(sides, said)
    outcome = match_sides(sides, settings, watch, verdicts, background)
    options = settings.given_in(*ALL_OPTIONS) | settings.match.as_dict()
    return Alignment(_outcome=outcome, options=options, seconds=watch.seconds)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Alignment:
    """Iterating gives each Mapping: classes in order of id, then properties."""

    _outcome: Outcome
    options: dict[str, Any]
    seconds: dict[str, float]

    def __len__(self) -> int:
        return len(self._outcome.pairs)

    def __iter__(self) -> Iterator[Mapping]:
        return map(self._describe, self._outcome.pairs)

    def _describe(self, pair: Pair) -> Mapping:
        source, target = self._outcome.sides
        return Mapping(
            source=source.ids[pair.source],
            source_label=source.label(pair.source),
            target=target.ids[pair.target],
            target_label=target.label(pair.target),
            confidence=pair.confidence,
            evidence=pair.evidence,
        )

    def __repr__(self) -> str:
        return f"<Alignment of {len(self):,} mappings>"

    @cached_property
    def broad(self) -> list[BroadMapping]:
        """The mappings that are no equivalences: those of `broad=True`, and a curator's."""
        return [
            BroadMapping(*self._describe(pair), pair.predicate) for pair in self._outcome.inexact
        ]

    @cached_property
    def subtasks(self) -> list[Subtask]:
        """The small tasks that the matching was cut into."""
        source, target = self._outcome.sides
        return [
            Subtask(
                sources=tuple(source.ids[entity] for entity in subtask.sources),
                targets=tuple(target.ids[entity] for entity in subtask.targets),
            )
            for subtask in self._outcome.subtasks
        ]

    @cached_property
    def candidates(self) -> list[Candidate]:
        """The best targets for each source, in order of source and then of rank."""
        source, target = self._outcome.sides
        return [
            Candidate(
                source_id=source.ids[pair.source],
                source_label=source.label(pair.source),
                target_id=target.ids[pair.target],
                target_label=target.label(pair.target),
                rank=rank,
                confidence=pair.confidence,
                evidence=pair.evidence,
            )
            for pair, rank in curation.best_candidates(self._outcome)
        ]

    @cached_property
    def unmatched(self) -> list[Unmatched]:
        """The classes and properties with no mapping: the source's, and then the target's."""
        sides = self._outcome.sides
        return [
            Unmatched(writers.SIDES[end], sides[end].ids[entity], sides[end].label(entity), topic)
            for end, entity, topic in curation.unmatched(self._outcome)
        ]

    def summary(self) -> dict[str, Any]:
        """Return the figures that the shell prints with --json.

        Examples:
            >>> alignment.summary()["mappings"] == len(alignment)
            True
        """
        return {
            "mappings": len(self),
            "bands": dict.fromkeys(BANDS, 0) | Counter(pair.band for pair in self._outcome.pairs),
            "broad": len(self._outcome.inexact),
            "withheld": self._outcome.withheld,
            "anchors": len(self._outcome.anchors),
            "subtasks": len(self._outcome.subtasks),
            "size_ratio": evaluation.size_ratio(self._outcome),
            "options": self.options,
            "seconds": self.seconds,
        }

    def evaluate(
        self, reference: str | os.PathLike[str] | Reference, *, partial: bool = False
    ) -> dict[str, Any]:
        """Score the mappings against a reference, by precision, recall and more.

        Args:
            reference: A file of Alignment RDF or SSSOM.
            partial: Whether a mapping counts neither way if the reference has neither of its ends.

        Raises:
            SourceError: The file cannot be read, or is for other ontologies.

        Examples:
            >>> alignment.save("own.rdf")
            >>> alignment.evaluate("own.rdf")["recall"]
            1.0
        """
        known = reference if isinstance(reference, Reference) else read_reference(reference)
        return evaluation.grade(self._outcome, known, partial=partial)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the mappings to a file.

        Args:
            path: Ends in .rdf for Alignment RDF, or in .sssom.tsv for SSSOM.

        Raises:
            OutputError: The suffix is another, or the file cannot be written.

        Examples:
            >>> alignment.save("mappings.sssom.tsv")
        """
        writers.save_mappings(Path(path), self._outcome)

    def save_candidates(self, path: str | os.PathLike[str]) -> None:
        """Write a table of the `candidates`.

        Args:
            path: Where to write it: as CSV if it ends in .csv, and else as TSV.

        Raises:
            OutputError: The file cannot be written.

        Examples:
            >>> alignment.save_candidates("candidates.tsv")
        """
        rows = (row._replace(evidence=", ".join(row.evidence)) for row in self.candidates)  # type: ignore[arg-type]
        save_table(Path(path), columns_of(Candidate._fields, rows))

    def save_unmatched(self, path: str | os.PathLike[str]) -> None:
        """Write a table of what is `unmatched`.

        Args:
            path: Where to write it: as CSV if it ends in .csv, and else as TSV.

        Raises:
            OutputError: The file cannot be written.

        Examples:
            >>> alignment.save_unmatched("unmatched.tsv")
        """
        save_table(Path(path), columns_of(Unmatched._fields, self.unmatched))

    def save_subtasks(self, path: str | os.PathLike[str]) -> None:
        """Write a table with the columns subtask, side and id.

        Args:
            path: Where to write it: as CSV if it ends in .csv, and else as TSV.

        Raises:
            OutputError: The file cannot be written.

        Examples:
            >>> alignment.save_subtasks("subtasks.tsv")
        """
        writers.save_subtasks(Path(path), self._outcome)

    def export_subtasks(self, folder: str | os.PathLike[str]) -> None:
        """Write a pair of modules in RDF/XML for each subtask, for another matcher to work on.

        Args:
            folder: A new or empty folder, or that of an earlier export.

        Raises:
            OutputError: The folder holds other files, or cannot be written.

        Examples:
            >>> alignment.export_subtasks("pairs")
        """
        writers.export_subtasks(Path(folder), self._outcome)

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write one HTML file, which works offline, with both partitions and a review.

        Args:
            path: Where to write it.

        Raises:
            OutputError: The file cannot be written.

        Examples:
            >>> alignment.report("mappings.html")
        """
        details = list(map(describe_side, self._outcome.sides))
        partitions = [side.partition for side in self._outcome.sides]
        save_report(Path(path), partitions, review_of(self._outcome), details=details)

    def _repr_html_(self) -> str:
        source, target = self._outcome.sides
        of_classes = (pair for pair in self._outcome.pairs if pair.source < len(source.partition))
        pairs = Counter(
            (source.clusters[pair.source], target.clusters[pair.target]) for pair in of_classes
        )
        rows = [
            (
                mapping.source_label,
                mapping.target_label,
                mapping.confidence,
                ", ".join(mapping.evidence),
            )
            for mapping in self
        ]
        sides = matched_side(source.partition), matched_side(target.partition)
        return alignment_html(repr(self).strip("<>"), sides, rows, pairs)

    def to_pandas(self) -> "pandas.DataFrame":
        """Return a DataFrame with a row for each mapping.

        With `broad=True`, the `broad` ones follow, and a column `predicate` tells them apart.

        Raises:
            OutputError: pandas is not installed.

        Examples:
            >>> list(alignment.to_pandas().columns[:2])
            ['source', 'source_label']
        """
        pandas = import_optional("pandas")
        if not self.options.get("broad"):
            return pandas.DataFrame(list(self), columns=Mapping._fields)
        rows = [*((*mapping, "exact") for mapping in self), *self.broad]
        return pandas.DataFrame(rows, columns=BroadMapping._fields)
