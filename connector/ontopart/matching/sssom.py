"""Mappings and verdicts as SSSOM/TSV."""

import hashlib
import io
import json
import re
from collections.abc import Iterable
from functools import partial
from typing import Any

from ontopart._util.tables import columns_of, write_table
from ontopart.formats.tables.references import NO_TERM, SSSOM
from ontopart.matching.pipeline import Outcome
from ontopart.matching.sides import Side
from ontopart.matching.verdicts import source_name
from ontopart.model.verdicts import Predicate
from ontopart.model.vocabulary import OBO, SKOS, local_name
from ontopart.versions import VERSION

_OBO_NAMESPACE = re.compile(rf"{re.escape(OBO)}([A-Za-z]+)_(?=\w+$)")
_BUILT_IN = {"skos": SKOS, "semapv": "https://w3id.org/semapv/vocab/"}
_RESERVED = ("owl", "rdf", "rdfs", "sssom", "xsd", *_BUILT_IN)
_PAIR = ("subject_id", "subject_label", "predicate_id", "object_id", "object_label")
_BY_HAND = "semapv:ManualMappingCuration"


class _Table:
    """Gathers the prefixes of the ids that it spells."""

    def __init__(self, sides: tuple[Side, Side]) -> None:
        self._sides, self.prefixes = sides, {iri: prefix for prefix, iri in _BUILT_IN.items()}

    def pair(
        self, iris: Iterable[str], predicate: Predicate, labels: Iterable[str] = ("", "")
    ) -> tuple[str, ...]:
        """Return the cells of a pair of IRIs, under the headings of _PAIR."""
        (one, other), (label, their_label) = map(self.curie, self._sides, iris), labels
        return one, label, f"skos:{predicate}Match", other, their_label

    def entities(self, ends: tuple[int, int], predicate: Predicate = "exact") -> tuple[str, ...]:
        return self.pair(
            map(Side.iri, self._sides, ends), predicate, map(Side.label, self._sides, ends)
        )

    def curie(self, side: Side, iri: str) -> str:
        """Return an IRI's CURIE, with a new prefix if it needs one."""
        if iri == NO_TERM:
            self.prefixes[SSSOM] = "sssom"
        obo, bare, prefixes = _OBO_NAMESPACE.match(iri), iri.rstrip("#/"), self.prefixes
        namespace = obo[0] if obo else bare.removesuffix(local_name(bare))
        if namespace not in prefixes:
            plain = re.sub(r"^[^A-Za-z]+|[^A-Za-z0-9_]", "", obo[1] if obo else side.ontology.name)
            tried = (f"{plain or 'ns'}{number or ''}" for number in range(len(prefixes) + 2))
            prefixes[namespace] = next(
                prefix for prefix in tried if prefix not in (*prefixes.values(), *_RESERVED)
            )
        return f"{prefixes[namespace]}:{iri.removeprefix(namespace)}"

    def text(self, columns: Iterable[str], rows: list[tuple[object, ...]]) -> str:
        digest = hashlib.sha256(repr((self.prefixes, rows)).encode()).hexdigest()[:32]
        metadata = {
            "license": "https://w3id.org/sssom/license/unspecified",
            "mapping_set_id": f"https://w3id.org/sssom/mappings/{digest}",
            "mapping_tool": "ontopart",
            "mapping_tool_version": VERSION,
        }
        # A JSON string is a YAML string.
        quoted, text = partial(json.dumps, ensure_ascii=False), io.StringIO()
        text.write("#curie_map:\n")
        text.writelines(
            f"#  {quoted(prefix)}: {quoted(iri)}\n" for iri, prefix in self.prefixes.items()
        )
        text.writelines(f"#{key}: {quoted(value)}\n" for key, value in metadata.items())
        write_table(text, columns_of((*_PAIR, "mapping_justification", *columns), rows))
        return text.getvalue()


def mappings_text(outcome: Outcome) -> str:
    """Return the mappings as a file of SSSOM."""
    table, rows = _Table(outcome.sides), list[tuple[object, ...]]()
    for pair in outcome.pairs + outcome.inexact:
        how = "Composite" if len(pair.evidence) > 1 else "Lexical"
        why = _BY_HAND if pair.band == "accepted" else f"semapv:{how}Matching"
        comment = ", ".join(pair.evidence)
        rows.append(
            (
                *table.entities(pair.ends, pair.predicate),
                why,
                pair.confidence,
                comment,
                f"band={pair.band}",
            )
        )
    return table.text(("confidence", "comment", "other"), rows)


def verdict_format(outcome: Outcome) -> dict[str, Any]:
    """Return what a page needs to write verdicts on any two entities as a file of SSSOM."""
    table, sides = _Table(outcome.sides), outcome.sides
    for end, side in enumerate(sides):
        judged = (iris[end] for iris in outcome.verdicts.said)
        for iri in (*map(side.iri, range(len(side))), *judged, NO_TERM):
            table.curie(side, iri)
    sources = [table.curie(side, source_name(side)) for side in sides]
    return {
        "header": table.text(["subject_source", "object_source", "predicate_modifier"], []),
        "prefixes": list(table.prefixes.items()),
        "sources": sources,
        "sourceIris": list(map(source_name, sides)),
        "noTerm": NO_TERM,
    }
