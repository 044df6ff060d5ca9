"""What each column of a table holds: by its heading, or as the `columns` option says."""

import re
from collections.abc import Sequence
from typing import TypeAlias

from ontopart.errors import SourceError
from ontopart.formats.tables.delimited import Delimited, Table, bare

# By role, the places of its columns.
Roles: TypeAlias = dict[str, list[int]]

_KEY = r"(?:id|identifier|code|iri|uri|curie|key)"
_THING = r"(?:term|class|concept|category|node|taxon|topic|item|type)"
_RANKS = "domain superkingdom kingdom phylum division class order family tribe genus species"
_RANK = re.compile(rf"(?:sub|super|infra)?(?:{_RANKS.replace(' ', '|')})")
_LEVEL = re.compile(
    r"(?:\w*(?:level|tier|category)|lvl|l|rank|cat|depth)0*(\d{1,3})(?:name|label|title)?"
)
_NESTED = re.compile(r"(?:main|top)?((?:sub)*)(?:category|topic|group|class|type)")
# The first pattern that fits any heading decides. Earlier roles choose first.
_HEADINGS = {
    "parent": (
        rf"(?:has|direct)?(?:parent\w*?|broader\w*?|super{_THING}|subclassof|isa){_KEY}s?\d*|pid",
        rf"(?:has|direct|skos|rdfs)?(?:parents?|broader|super{_THING}e?s?|subclassof|isa|childof)"
        rf"(?:{_THING}e?s?)?(?:names?|labels?)?\d*",
    ),
    "synonym": (r"\w*(?:synonyms?|altlabels?|alias(?:es)?|alternati?v?e(?:name|label|term)s?)\w*",),
    "definition": (r"(?:skos|term)?(?:definitions?|def)", r"descriptions?|desc|scopenote"),
    "obsolete": (r"(?:is|owl)?(?:obsolete|deprecated)",),
    "id": (r"id", rf"{_THING}{_KEY}", rf"{_KEY}|accession|notation", rf"\w+{_KEY}"),
    "label": (
        r"(?:skos)?pref(?:erred)?(?:label|name|term)",
        r"(?:rdfs)?label",
        r"name|title",
        r"\w+(?:label|name|title)|(?:label|name)\w\w",
        rf"{_THING}|child|narrower|subclass",
        r"\w*(?:name|label|title)\w*",
    ),
}
_SINGLE = ("id", "label", "obsolete", "source", "target", "weight")
_MOST_LISTED = 20


def hierarchy_roles(table: Table, given: Roles | None = None) -> Roles | None:
    """Return the roles of a table's columns if it has parents or levels. The `given` stand."""
    names, roles = table.names, dict(given or {})
    for role, patterns in _HEADINGS.items():
        if role == "synonym" and not {"parent", "level"} & roles.keys():
            if not (levels := _levels(names)):
                return None
            roles["level"] = levels
        if role in roles or (role == "parent" and "level" in roles):
            continue
        free = sorted(set(range(len(names))).difference(*roles.values()))
        found = (
            [place for place in free if re.fullmatch(pattern, names[place])] for pattern in patterns
        )
        if places := next(filter(None, found), None):
            roles[role] = places
    if "level" not in roles and not {"id", "label"} & roles.keys():
        raise unclear(table, "which one names the class")
    if len(roles.get("id", ())) > 1 or ("id" not in roles and len(roles.get("label", ())) > 1):
        raise unclear(table, "which one is the id")
    return roles


def is_heading(text: str) -> bool:
    """Tell whether a text is a usual heading of any role."""
    patterns = (
        pattern for of_role in _HEADINGS.values() for pattern in of_role if pattern[:3] != r"\w+"
    )
    return any(re.fullmatch(pattern, bare(text)) for pattern in patterns)


def _levels(names: list[str]) -> list[int]:
    """Return the places of the columns that are levels, from the top down."""
    numbered = [
        (int(found[1]), place)
        for place, name in enumerate(names)
        if (found := _LEVEL.fullmatch(name))
    ]
    nested = [
        (len(found[1]), place)
        for place, name in enumerate(names)
        if (found := _NESTED.fullmatch(name))
    ]
    for depths in (numbered, nested):
        if len(depths) == len(dict(depths)) > 1:
            return [place for _, place in sorted(depths)]
    ranks = [place for place, name in enumerate(names) if _RANK.fullmatch(name)]
    if len(ranks) < 3:
        return []
    first, last = (re.sub("^(sub|infra)", "", names[ranks[end]]) for end in (0, -1))
    return ranks[::-1] if _RANKS.find(first) > _RANKS.find(last) >= 0 else ranks


def chosen_table(ways: list[Delimited], columns: Sequence[str]) -> tuple[Table, Roles]:
    """Find the table and roles that the user's `columns` name.

    Each is ROLE=HEADING, or ROLE=NUMBER in a table that may have no header.
    """
    pairs = [(role, heading) for role, _, heading in (pair.partition("=") for pair in columns)]
    tables = [table for way in ways for table in way.headers()]
    wanted = {bare(heading) for _, heading in pairs}
    if table := next((found for found in tables if wanted <= set(found.names)), None):
        places = [table.names.index(bare(heading)) for _, heading in pairs]
    elif all(re.fullmatch(r"[1-9]\d{0,3}", heading) for _, heading in pairs):
        places = [int(heading) - 1 for _, heading in pairs]
        width = max((len(row.cells) for row in ways[0].sample), default=0)
        if max(places) >= width:
            raise ways[0].document.error(None, f"it has {width} columns, not {max(places) + 1}")
        table = next(ways[0].headers(), None)
        if not (table and len(table.headings) >= width and any(map(is_heading, table.headings))):
            table = Table(ways[0], 0, [""] * width)
    else:
        nearest = max(tables, key=lambda found: len(wanted & set(found.names)), default=None)
        missing = next(name for _, name in pairs if not nearest or bare(name) not in nearest.names)
        known = f". Its columns are {_listed(nearest)}" if nearest else ""
        raise ways[0].document.error(None, f"it has no column {missing!r}{known}")
    roles: Roles = {}
    for (role, _), place in zip(pairs, places, strict=True):
        roles.setdefault(role, []).append(place)
        if role in _SINGLE and roles[role][1:]:
            raise table.document.error(None, f"only one column can be the {role}")
    return table, roles


def unclear(table: Table, doubt: str) -> SourceError:
    """Return the error for a table whose columns leave a doubt."""
    first, second = [*filter(None, table.headings), "1", "2"][:2]
    return table.document.error(
        table.line or None,
        f"of the columns {_listed(table)}, it is not clear {doubt}. Say so, as in --columns "
        f'"id={first},parent={second}" for a hierarchy, or "source={first},target={second}" '
        "for a graph",
    )


def _listed(table: Table) -> str:
    headings = table.headings[:_MOST_LISTED]
    listed = ", ".join(repr(heading[:40] or number) for number, heading in enumerate(headings, 1))
    return f"{listed} and more" if len(table.headings) > _MOST_LISTED else listed
