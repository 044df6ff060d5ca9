"""The mappings, candidates and verdicts as the report shows them for review."""

from typing import Any

from ontopart.matching.curation import best_candidates
from ontopart.matching.pipeline import Outcome
from ontopart.matching.scoring import Pair
from ontopart.matching.sides import Side
from ontopart.matching.sssom import verdict_format
from ontopart.matching.verdicts import source_name
from ontopart.partitions.descriptions import describe_entities


def review_of(outcome: Outcome) -> dict[str, Any]:
    """Return what the page needs for a review, with entities as their numbers."""
    return {
        "proposals": list(map(_as_row, outcome.pairs + outcome.inexact)),
        "candidates": [_as_row(pair) for pair, _ in best_candidates(outcome)],
        "said": {" ".join(iris): verdict for iris, verdict in outcome.verdicts.said.items()},
        # A browser keeps verdicts under this, so that they outlast the file of the page.
        "storageKey": " ".join(["ontopart", *map(source_name, outcome.sides)]),
        **verdict_format(outcome),
    }


def describe_side(side: Side) -> dict[str, Any]:
    """Describe a side's classes and properties, with their IRIs if those are not their ids."""
    ids, labels = (
        column.take(side.entities) for column in (side.ontology.ids, side.ontology.labels)
    )
    iris = list(map(side.iri, range(len(side)))) if side.ontology.is_plain_graph else None
    return describe_entities(side.partition.class_graph, ids, labels) | {"iris": iris}


def _as_row(pair: Pair) -> tuple[object, ...]:
    return *pair.ends, pair.confidence, ", ".join(pair.evidence), pair.predicate, pair.band
