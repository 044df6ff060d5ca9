"""What each column of a table holds: by its heading, or as the `columns` option says."""

import re
from collections.abc import Sequence
from itertools import permutations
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
    r"(?:\w*(?:level|tier|category)|lvl|l|rank|cat|depth)0*(\d{1,3})(?:name|label|title|preferredterm|term|description)?"
)
_LEVEL_ID = re.compile(rf"(.+?){_KEY}")
_NESTED = re.compile(r"(?:main|top)?((?:sub)*)(?:category|topic|group|class|type)")
# The first pattern that fits any heading decides. Earlier roles choose first.
_HEADINGS = {
    "parent": (
        rf"(?:has|direct)?(?:parent\w*?|broader\w*?|super{_THING}|subclassof|isa){_KEY}s?\d*|pid",
        rf"(?:has|direct|skos|rdfs)?(?:parents?|broader|super{_THING}e?s?|subclassof|isa|childof)"
        rf"(?:{_THING}e?s?)?(?:names?|labels?)?\d*",
    ),
    "children": (r"(?:skos|has)?(?:narrower|children|subclasses)\w*",),
    "synonym": (r"\w*(?:synonyms?|altlabels?|alias(?:es)?|alternati?v?e(?:name|label|term)s?)\w*",),
    "definition": (r"(?:skos|term)?(?:definitions?|def)", r"descriptions?|desc|scopenote"),
    "obsolete": (r"(?:is|owl)?(?:obsolete|deprecated)",),
    "id": (r"id", rf"{_THING}{_KEY}", rf"{_KEY}|accession|notation", rf"\w+{_KEY}"),
    "label": (
        r"(?:skos)?pref(?:erred)?(?:label|name|term)(?:[a-z]{2})?",
        r"(?:rdfs)?label",
        r"name|title",
        r"\w+(?:label|name|title)|(?:label|name)\w\w",
        rf"{_THING}|child|narrower|subclass",
        r"\w*(?:name|label|title)\w*",
    ),
}
_STRUCTURE = {"parent", "children", "level", "path", "code"}
_SINGLE = ("id", "path", "code", "label", "obsolete", "source", "target", "weight")
_MOST_LISTED = 20


def hierarchy_roles(table: Table, given: Roles | None = None) -> Roles | None:
    """Return the roles of a table's columns if they make a hierarchy. The `given` stand."""
    names, roles = table.names, dict(given or {})
    for role in ("parent", "children"):
        if not _STRUCTURE & roles.keys():
            _assign(role, names, roles)
    if "children" in roles and not any(is_heading(name, "id") for name in names):
        del roles["children"]  # It is the class itself, as in "broader, narrower".
    if not _STRUCTURE & roles.keys():
        if not (levels := _levels(names)):
            return None
        roles["level"] = levels
    if "level" in roles and (ids := _level_ids(names, roles["level"])):
        roles.setdefault("level_id", ids)
    # A parent's name beside its id is not the class's.
    of_parents = [at for at, name in enumerate(names) if name in ("parentname", "parentlabel")]
    if len(roles.get("parent", ())) == len(of_parents) == 1 and of_parents != roles["parent"]:
        roles["parent_label"] = of_parents
    for role in ("synonym", "definition", "obsolete", "id", "label"):
        if role not in roles and not (role == "id" and {"code", "level_id"} & roles.keys()):
            _assign(role, names, roles)
    _complete(table, roles)
    return roles


def _assign(role: str, names: list[str], roles: Roles) -> None:
    """Give a role to the free columns that fit the first of its patterns that any does."""
    free = sorted(set(range(len(names))).difference(*roles.values()))
    found = ([at for at in free if re.fullmatch(pattern, names[at])] for pattern in _HEADINGS[role])
    if places := next(filter(None, found), None):
        roles[role] = places


def _complete(table: Table, roles: Roles) -> None:
    """Raise unless one column says which class a row is, and find labels under other headings."""
    if {"level", "path"}.isdisjoint(roles) and {"id", "code", "label"}.isdisjoint(roles):
        raise unclear(table, "which one names the class")
    has_code = "code" in roles
    if len(roles.get("id", ())) > 1 or (
        not (has_code or "id" in roles) and roles.get("label", [])[1:]
    ):
        raise unclear(table, "which one is the id")
    if "parent" in roles and "label" not in roles:
        described = [at for at in roles.get("definition", ()) if table.names[at].startswith("desc")]
        if described:
            roles["label"] = roles.pop("definition")
        elif tiers := _levels(table.names):
            roles["tier"] = tiers


def is_heading(text: str, *roles: str) -> bool:
    """Tell whether a text is a usual heading of one of those roles, or of any."""
    patterns = (pattern for role in roles or _HEADINGS for pattern in _HEADINGS[role])
    return any(re.fullmatch(pattern, bare(text)) for pattern in patterns if pattern[:3] != r"\w+")


def _level_ids(names: list[str], levels: list[int]) -> list[int]:
    """Return the place of a column of ids for each level, if each has one."""
    stems = {found[1]: at for at, name in enumerate(names) if (found := _LEVEL_ID.fullmatch(name))}
    ids = [
        max(
            (at for stem, at in stems.items() if re.fullmatch(rf"{stem}\D*", names[level])),
            default=-1,
        )
        for level in levels
    ]
    return ids if min(ids) >= 0 and len(set(ids)) == len(ids) else []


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
    return table.document.error(
        table.line or None,
        f"of the columns {_listed(table)}, it is not clear {doubt}. {_advise(table)}",
    )


def _advise(table: Table) -> str:
    """Offer columns only if the names in one recur in the other, so that they make a graph."""
    headings, rows = table.headings or [""] * max(map(len, table.sample), default=0), table.sample
    columns = [[row[at] for row in rows if row[at:] and row[at]] for at in range(len(headings))]
    names = [heading or str(number) for number, heading in enumerate(headings, 1)]
    shared = {
        (one, other): len(set(columns[one]) & set(columns[other]))
        for one, other in permutations(range(min(len(columns), _MOST_LISTED)), 2)
        if columns[one] != columns[other] and re.search(r"\w", "".join(columns[one]))
    }
    if not any(shared.values()):
        return (
            "No column names what another holds, so none is seen to hold parents or the other ends "
            "of edges. If some do, give their roles with --columns"
        )
    one, other = max(shared, key=lambda pair: (shared[pair], len(set(columns[pair[0]]))))
    graph = f'"source={names[min(one, other)]},target={names[max(one, other)]}" for a graph'
    if len(set(columns[one])) < len(rows):
        return f"Say so, as in --columns {graph}"
    hierarchy = f'"id={names[one]},parent={names[other]}" for a hierarchy'
    return f"Say so, as in --columns {hierarchy}, or {graph}"


def _listed(table: Table) -> str:
    headings = table.headings[:_MOST_LISTED]
    listed = ", ".join(repr(heading[:40] or number) for number, heading in enumerate(headings, 1))
    return f"{listed} and more" if len(table.headings) > _MOST_LISTED else listed
