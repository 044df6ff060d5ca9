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
from ontopart.matching.pipeline import Outcome, matched
from ontopart.matching.review import review_of
from ontopart.matching.scoring import BANDS, band_of
from ontopart.matching.sides import Side
from ontopart.matching.verdicts import Said, Verdicts
from ontopart.model.ontology import Ontology
from ontopart.options import ALL_OPTIONS, Settings
from ontopart.partitions.writers import optional
from ontopart.report.notebook import alignment_html
from ontopart.report.page import save_report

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
        """Either "sure" or "check", or "accepted" if a curator has done so."""
        return band_of(self.confidence, self.evidence)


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
    sources: tuple[str, ...]
    targets: tuple[str, ...]


def aligned(
    sides: tuple[Side, Side],
    settings: Settings,
    watch: Stopwatch,
    said: Said,
    background: Ontology | None,
) -> "Alignment":
    verdicts = Verdicts.of(sides, said)
    outcome = matched(sides, settings.match, settings.method.threads, watch, verdicts, background)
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

    @cached_property
    def candidates(self) -> list[Candidate]:
        """By source, and then by rank."""
        source, target = self._outcome.sides
        return [
            Candidate._make(
                (source.ids[a], source.label(a), target.ids[b], target.label(b), rank, *rest)
            )
            for (a, b, *rest), rank in curation.best_candidates(self._outcome)
        ]

    @cached_property
    def unmatched(self) -> list[Unmatched]:
        """The source's, and then the target's."""
        sides = self._outcome.sides
        return [
            Unmatched(writers.SIDES[end], sides[end].ids[entity], sides[end].label(entity), topic)
            for end, entity, topic in curation.unmatched(self._outcome)
        ]

    def summary(self) -> dict[str, Any]:
        """What the shell prints with --json.

        Examples:
            >>> alignment.summary()["mappings"] == len(alignment)
            True
        """
        return {
            "mappings": len(self),
            "bands": dict.fromkeys(BANDS, 0)
            | Counter(band_of(*p[2:]) for p in self._outcome.pairs),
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
        """Precision, recall and so on.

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
        return evaluation.grades(self._outcome, known, partial=partial)

    def save(self, path: str | os.PathLike[str]) -> None:
        """As the suffix says: Alignment RDF for .rdf, and SSSOM for .sssom.tsv.

        Raises:
            OutputError: The suffix is another, or the file cannot be written.

        Examples:
            >>> alignment.save("mappings.sssom.tsv")
        """
        writers.save_mappings(Path(path), self._outcome)

    def save_candidates(self, path: str | os.PathLike[str]) -> None:
        """A table of the `candidates`.

        Raises:
            OutputError: The file cannot be written.

        Examples:
            >>> alignment.save_candidates("candidates.tsv")
        """
        rows = ((*own[:-1], ", ".join(own.evidence)) for own in self.candidates)
        save_table(Path(path), columns_of(Candidate._fields, rows))

    def save_unmatched(self, path: str | os.PathLike[str]) -> None:
        """A table of what is `unmatched`.

        Raises:
            OutputError: The file cannot be written.

        Examples:
            >>> alignment.save_unmatched("unmatched.tsv")
        """
        save_table(Path(path), columns_of(Unmatched._fields, self.unmatched))

    def save_subtasks(self, path: str | os.PathLike[str]) -> None:
        """A table of subtask, side and id.

        Raises:
            OutputError: The file cannot be written.

        Examples:
            >>> alignment.save_subtasks("subtasks.tsv")
        """
        writers.save_subtasks(Path(path), self._outcome)

    def export_subtasks(self, folder: str | os.PathLike[str]) -> None:
        """For another matcher: a pair of modules in RDF/XML for each subtask, with ancestors.

        Raises:
            OutputError: The folder holds other files, or cannot be written.

        Examples:
            >>> alignment.export_subtasks("pairs")
        """
        writers.export_subtasks(Path(folder), self._outcome)

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write one HTML file, which works offline, with both partitions and a review.

        Raises:
            OutputError: The file cannot be written.

        Examples:
            >>> alignment.report("mappings.html")
        """
        partitions = [side.partition for side in self._outcome.sides]
        save_report(Path(path), partitions, list(self), review_of(self._outcome))

    def _repr_html_(self) -> str:
        source, target = self._outcome.sides
        of_classes = (pair for pair in self._outcome.pairs if pair.source < len(source.partition))
        pairs = Counter((source.clusters[a], target.clusters[b]) for a, b, *_ in of_classes)
        rows = [(m.source_label, m.target_label, m.confidence, ", ".join(m.evidence)) for m in self]
        return alignment_html(repr(self)[1:-1], (source.partition, target.partition), rows, pairs)

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each mapping.

        Raises:
            OutputError: pandas is not installed.

        Examples:
            >>> list(alignment.to_pandas().columns[:2])
            ['source', 'source_label']
        """
        return optional("pandas").DataFrame(list(self), columns=Mapping._fields)
