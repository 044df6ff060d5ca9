"""The procedures on the user's own data: rollup, similar and themes.

The plugin sends their config as `options`, beside the terms or the subset.
"""

from typing import Any

from flowcluster import OptionError
from ontopart._util.columns import strings
from ontopart.database.layout.records import check_name
from ontopart.jobs.sources import Stored
from ontopart.options import ItemOptions, TopicOptions
from ontopart.procedures.configs import SentNode, settings_of
from ontopart.procedures.pipe import Pipe


def rollup(_: str, names: list[str | None], job: dict[str, Any], tx: Pipe) -> dict[str, Any]:
    """Run ontopart.rollup."""
    from ontopart.jobs import rollup as counting

    depth = job["options"].pop("depth", None)
    counts = counting.rollup(
        Stored(tx, check_name(names[0])),
        settings_of(job["options"], ItemOptions, TopicOptions),
        None,
        subset=None if job["subset"] is None else _as_names(job["subset"], "subset"),
        depth=depth,
    )
    renamed = {"topic": "topicId", "parent": "parentId", "subset_items": "subsetItems"}
    rows = [
        {renamed.get(field, field): value for field, value in row._asdict().items()}
        for row in counts
    ]
    return {"rows": rows}


def similar(_: str, names: list[str | None], job: dict[str, Any], tx: Pipe) -> dict[str, Any]:
    """Run ontopart.similar."""
    from ontopart.jobs import similar as searching

    top = job["options"].pop("top", None)
    ranking, nodes = searching.similar(
        Stored(tx, check_name(names[0])),
        settings_of(job["options"], ItemOptions),
        None,
        _as_names(job["terms"], "terms"),
        top=searching.DEFAULT_TOP if top is None else top,
        indexed=job["indexed"],
    )
    return {
        "rows": [row._asdict() | {"node": node} for row, node in zip(ranking, nodes, strict=True)]
    }


def themes(_: str, names: list[str | None], job: dict[str, Any], tx: Pipe) -> dict[str, Any]:
    """Run ontopart.themes."""
    from ontopart.jobs import topics

    options, terms = job["options"], job["terms"]
    given = {name: options.pop(name, None) for name in ("depth", "column", "score")}
    if not isinstance(terms, dict):
        terms = [
            term for term in (terms if isinstance(terms, list) else [terms]) if term is not None
        ]
    found, source = topics.themes(
        Stored(tx, check_name(names[0])),
        settings_of(options),
        terms,
        depth=1 if given["depth"] is None else given["depth"],
        column=given["column"],
        score=given["score"],
    )
    assert source.nodes
    rows = []
    for theme in found:
        listed = found.terms(theme)
        rows.append(
            {
                "themeId": theme.id,
                "parentId": theme.parent,
                "label": theme.label,
                "terms": [term.given for term in listed],
                "nodes": source.nodes.of_each(
                    strings(term.id for term in listed)
                ).elements.to_pylist(),
                "head": theme.head,
                "representative": found.representative(theme),
            }
        )
    return {"rows": rows}


def _as_names(value: Any, option: str) -> list[str | SentNode]:
    """Return a name, a node or a list of them as a list, so that no text is taken for a path."""
    names: list[str | SentNode] = []
    for name in value if isinstance(value, list) else [value]:
        if isinstance(name, dict) and name.keys() == {"elementId"}:
            names.append(SentNode(name["elementId"]))
        elif isinstance(name, str | int):
            names.append(str(name))
        elif name is not None:
            raise OptionError(option, f"must be names or nodes, not {name!r}")
    return names
