"""The classes that a list of terms names, with a warning for each term that is not plainly one."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ontopart._util.columns import Indices
from ontopart.errors import SourceError, warn
from ontopart.formats.tables.terms import TermTable
from ontopart.model.lookup import all_named, replacements_of
from ontopart.model.ontology import Ontology
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import short_id

_MOST_SHOWN = 5


class _Outcome(NamedTuple):
    """The class that a term stands for, if any, and why that is not simply the one it names."""

    entity: int | None
    remark: str = ""
    """What the user is told of all the terms that fare alike."""
    detail: str = ""


def find_classes(
    ontology: Ontology, numbers: Indices, table: TermTable, *, needs_one: bool = True
) -> list[int]:
    """Return the number in the graph of each row's class, or -1 after a warning.

    With `needs_one`, it is an error if no row has a class.
    """
    outcomes = _resolve_terms(ontology, numbers, table, needs_one=needs_one)
    _warn_of_outcomes(table.source, outcomes)
    return _numbers_of(outcomes, numbers, table, needs_one=needs_one)


def find_many_classes(ontology: Ontology, numbers: Indices, table: TermTable) -> list[int]:
    """Do as `find_classes` does, with one short warning that counts what was doubtful."""
    outcomes = _resolve_terms(ontology, numbers, table, needs_one=True)
    counts = Counter(outcome.remark for outcome in outcomes.values() if outcome.remark)
    examples = {outcome.remark: name for name, outcome in reversed(outcomes.items())}
    if counts:
        listed = (
            f"{count:,} {'is' if count == 1 else 'are'} {remark} ({examples[remark][:80]}"
            f"{'' if count == 1 else ', …'})"
            for remark, count in counts.items()
        )
        warn(f"{table.source}: of {len(outcomes):,} terms, {'; '.join(listed)}.")
    return _numbers_of(outcomes, numbers, table, needs_one=True)


def _resolve_terms(
    ontology: Ontology, numbers: Indices, table: TermTable, *, needs_one: bool
) -> dict[str, _Outcome]:
    names = list(dict.fromkeys(table.terms))
    found = all_named(ontology, ontology.has(Flag.CLASS), names)
    if needs_one and not found:
        example = short_id(ontology.ids[int(np.argmax(numbers >= 0))].as_py())
        held = f"It names {names[0][:80]!r}" if names else "It is empty"
        raise SourceError.at(table.source, None, f"it names no class, such as {example}. {held}")
    return {name: _resolve_term(ontology, numbers, found.get(name, [])) for name in names}


def _numbers_of(
    outcomes: Mapping[str, _Outcome], numbers: Indices, table: TermTable, *, needs_one: bool
) -> list[int]:
    if needs_one and all(outcome.entity is None for outcome in outcomes.values()):
        raise SourceError.at(table.source, None, "none of its terms is in the partition")
    entities = (outcomes[name].entity for name in table.terms)
    return [-1 if entity is None else int(numbers[entity]) for entity in entities]


def _resolve_term(ontology: Ontology, numbers: Indices, entities: Sequence[int]) -> _Outcome:
    def shown(entities: Iterable[int], word: str) -> str:
        pairs = (
            (ontology.ids[entity].as_py(), ontology.labels[entity])
            for entity in list(entities)[:_MOST_SHOWN]
        )
        return f" {word} ".join(f'{short_id(iri)} "{label}"' for iri, label in pairs)

    if not entities:
        return _Outcome(None, "unknown, and left out")
    if len(entities) > 1:
        return _Outcome(None, "ambiguous, and left out", shown(entities, "or"))
    if ontology.flags[entities[0]] & Flag.OBSOLETE:
        replacements, suggestions = replacements_of(ontology, entities[0])
        if len(replacements) == 1 and numbers[replacements[0]] >= 0:
            return _Outcome(
                replacements[0], "obsolete, and replaced", "by " + shown(replacements, "")
            )
        if numbers[entities[0]] < 0:
            others = shown([*replacements, *suggestions], "or")
            return _Outcome(None, "obsolete, and left out", others and f"consider {others}")
    if numbers[entities[0]] < 0:
        return _Outcome(None, "outside the classes that were chosen, and left out")
    return _Outcome(entities[0])


def _warn_of_outcomes(source: str, outcomes: Mapping[str, _Outcome]) -> None:
    for remark in dict.fromkeys(filter(None, (outcome.remark for outcome in outcomes.values()))):
        named = [
            name[:200] + (f" ({outcome.detail})" if outcome.detail else "")
            for name, outcome in outcomes.items()
            if outcome.remark == remark
        ]
        count = "1 term is" if len(named) == 1 else f"{len(named):,} terms are"
        warn(f"{source}: {count} {remark}: {'; '.join(named)}.")
