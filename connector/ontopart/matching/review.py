"""The mappings as the report shows them for review."""

from typing import Any

from flowcluster.arrays import Longs
from ontopart.matching.pipeline import Outcome
from ontopart.matching.sides import CLASS, Side, ends_of
from ontopart.matching.sssom import verdict_lines
from ontopart.model.rows import preferred_text


def review_of(outcome: Outcome) -> dict[str, Any]:
    """Return an item for each mapping, and the text that a saved file of verdicts begins with."""
    ends = [pair.ends for pair in outcome.pairs]
    saved, lines = verdict_lines(outcome, ends)
    descriptions = map(_describe, outcome.sides, ends_of(ends))
    items = [
        {"band": pair.band, "line": line, "about": about}
        for pair, line, *about in zip(outcome.pairs, lines, *descriptions, strict=True)
    ]
    return {"saved": saved, "items": items}


def _describe(side: Side, entities: Longs) -> list[dict[str, str]]:
    """Return what a curator needs to know of each entity, as texts by their headings."""
    ontology, descriptions = side.ontology, []
    rows = dict(ontology.entity_rows(side.entities[sorted(set(entities.tolist()))]))
    for entity in entities.tolist():
        row, links = rows[side.ids[entity]], {"Domain": side.domains, "Range": side.ranges}
        if side.kinds[entity] == CLASS:
            links = {"Parents": side.parents, "Related to": side.fillers}
        description = {}
        for heading, table in links.items():
            linked = table.indices[table.indptr[entity] : table.indptr[entity + 1]]
            description[heading] = "; ".join(map(side.label, linked))
        texts = row.definitions or row.comments
        description["Definition"] = preferred_text(texts, ontology.language) if texts else ""
        names = dict.fromkeys(text.value for text in row.labels + row.synonyms)
        description["Other names"] = "; ".join(name for name in names if name != side.label(entity))
        descriptions.append(description)
    return descriptions
