"""The mappings as the report shows them for review."""

from typing import Any

from flowcluster.arrays import Longs
from ontopart.matching.pipeline import Outcome
from ontopart.matching.scoring import Pair, band_of
from ontopart.matching.sides import CLASS, Side, ends_of
from ontopart.matching.sssom import verdict_lines
from ontopart.model.rows import Kind, preferred


def review_of(outcome: Outcome) -> dict[str, Any]:
    """`items` go with the mappings, and `saved` is what a file of verdicts begins with."""
    pairs: list[Pair] = outcome.pairs
    saved, lines = verdict_lines(outcome, [pair[:2] for pair in pairs])
    about = map(_descriptions, outcome.sides, ends_of(pair[:2] for pair in pairs))
    items = [
        {"band": band_of(*pair[2:]), "line": line, "about": own}
        for pair, line, *own in zip(pairs, lines, *about, strict=True)
    ]
    return {"saved": saved, "items": items}


def _descriptions(side: Side, entities: Longs) -> list[dict[str, str]]:
    """Of each, texts by their headings."""
    ontology, found = side.ontology, []
    restricted = side.links(Kind.SUBCLASS_RESTRICTION)
    rows = dict(ontology.entity_rows(side.entities[sorted(set(entities.tolist()))]))
    for entity in entities.tolist():
        row, links = rows[side.ids[entity]], {"Domain": side.domains, "Range": side.ranges}
        if side.kinds[entity] == CLASS:
            links = {"Parents": side.parents, "Related to": restricted}
        own = {
            heading: "; ".join(map(side.label, table.indices[slice(*table.indptr[entity:][:2])]))
            for heading, table in links.items()
        }
        texts = row.definitions or row.comments
        own["Definition"] = preferred(texts, ontology.language) if texts else ""
        names = dict.fromkeys(text.value for text in row.labels + row.synonyms)
        own["Other names"] = "; ".join(name for name in names if name != side.label(entity))
        found.append(own)
    return found
