"""Whether a table is a hierarchy, and which columns then hold its ids and its labels."""

import re

from ontopart.formats.hierarchies import levels
from ontopart.formats.hierarchies.codes import are_tree_numbers, find_codes
from ontopart.formats.hierarchies.outlines import find_outline
from ontopart.formats.hierarchies.paths import PATH_ROLES, find_paths
from ontopart.formats.tables.contents import Column, find_references, read_contents
from ontopart.formats.tables.delimited import Table, bare
from ontopart.formats.tables.layouts import (
    CHILDREN,
    HIERARCHY,
    PARENTS,
    Fit,
    Roles,
    assign_roles,
    fit_layout,
    is_heading,
)

_STRUCTURE = {"parent", "children", "code", *PATH_ROLES}


def fit_by_headings(table: Table, given: Roles | None = None) -> Fit | None:
    """Return a table as a hierarchy, if its headings or the `given` roles say where parents are."""
    given = given or {}
    if _STRUCTURE & given.keys():
        layout = PARENTS if "parent" in given else HIERARCHY
        return _complete(table, assign_roles(layout, table.names, given), given)
    if fit := fit_layout(table, PARENTS, given) or fit_layout(table, CHILDREN, given):
        return None if _holds_triples(table) else _complete(table, fit.roles, given)
    if not (roles := levels.find_headed_levels(table.names)):
        return None
    columns = read_contents(table)
    # Family and Class may head codes, with their names beside them.
    if "level_id" not in roles and all(columns[place].has_codes for place in roles["level"]):
        roles = levels.find_level_pairs(table.names, columns) or roles
    return _complete(table, assign_roles(HIERARCHY, table.names, roles | given), given, columns)


def fit_by_cells(table: Table, given: Roles | None = None) -> Fit | None:
    """Return a table as a hierarchy, if its cells are paths, codes, an outline or levels."""
    names, columns, given = table.names, read_contents(table), given or {}
    # These are edges, though their ends may be paths or codes.
    if len(columns) in (2, 3) and not table.line and columns[0].is_linked_to(columns[1]):
        return None
    roles = (
        _find_parents_in_other_words(names, columns)
        or find_paths(names, columns)
        or find_codes(names, columns)
        or find_outline(table, columns)
        or levels.find_level_pairs(names, columns)
        or levels.find_stairs(columns)
    )
    if not roles:
        return None
    return _complete(table, assign_roles(HIERARCHY, names, roles | given), given, columns)


def _holds_triples(table: Table) -> bool:
    """Tell whether a header such as "saw is_a tool" is a row, since others have its middle."""
    middle = table.headings[1:2]
    return is_heading("".join(middle), PARENTS, "parent") and any(
        row[1:2] == middle for row in table.sample if row != table.headings
    )


def _find_parents_in_other_words(names: list[str], columns: list[Column]) -> Roles | None:
    """Find a column such as parent_tsn, whose heading only hints at what its cells show."""
    places = [at for at, name in enumerate(names) if re.search("parent|broader|super", name)]
    found = find_references(columns, places)
    return {"id": [found[0]], "parent": [found[1]]} if found else None


def _complete(table: Table, roles: Roles, given: Roles, columns: list[Column] | None = None) -> Fit:
    """Settle by the cells which columns are the id and the label, where the headings do not."""
    columns = columns or read_contents(table)
    if "id" not in given:
        _choose_id(roles, columns, is_headed=bool(table.line))
    if "outline" in roles:
        roles.pop("label", None)
    elif "label" not in roles and not ({"path", "level_id"} & roles.keys()):
        _choose_label(table, roles, columns)
    is_guessed = "level" in roles and "label" in roles and "label" not in given
    if is_guessed and not _is_further_level(roles, columns):
        del roles["label"]
    return Fit(table, HIERARCHY, roles)


def _is_further_level(roles: Roles, columns: list[Column]) -> bool:
    """Tell whether labels name neither the whole table nor, once more, the lowest level."""
    labels = columns[roles["label"][0]]
    if labels.values == set(labels.cells[:1]) and labels.cells[2:]:
        return False
    return not any(columns[place].determines(labels) for place in roles.get("level_id", [])[-1:])


def _choose_id(roles: Roles, columns: list[Column], *, is_headed: bool) -> None:
    """Make the id the column that parents are named by, or that tells a path's classes apart."""
    free = sorted(set(range(len(columns))).difference(*roles.values()))
    if {"code", "level_id"} & roles.keys():
        if not ("code" in roles and are_tree_numbers(columns[roles["code"][0]].cells)):
            roles.pop("id", None)
    elif "parent" in roles:
        parents = set().union(*(columns[place].values for place in roles["parent"]))
        hits = [len(parents & column.values) for column in columns]
        headed = roles.get("id", []) + roles.get("label", [])
        # A row number may hold them by chance, so another column counts only where these fail.
        for places in (headed, free):
            best = max(places, key=hits.__getitem__, default=None)
            if best is not None and 2 * hits[best] >= len(parents) > 0 and columns[best].is_varied:
                if best not in roles.get("label", ()):
                    roles["id"] = [best]
                return
    else:
        keys = [at for at in free if len(columns[at].values) == len(columns[at].cells)]
        coded = [place for place in keys if columns[place].has_codes][:1]
        # Several genomes may have one lineage, and are then not its ids.
        paths = [columns[place] for place in roles.get("path", ()) if "label" not in roles]
        ids = [
            place
            for place in (roles.pop("id", []) if is_headed else coded)
            # A heading such as LCID ends like an id's, above one value for all rows.
            if len(columns[place].values) > 1
            and all(path.determines(columns[place]) for path in paths)
        ]
        if ids:
            roles["id"] = ids


def _choose_label(table: Table, roles: Roles, columns: list[Column]) -> None:
    """Take a description, the last tier or else the first column of names for the label."""
    key = next((roles[role][0] for role in ("code", "id", "level") if role in roles), None)
    is_coded = key is not None and columns[key].has_codes
    if "level" in roles and not is_coded:
        return
    described = [
        at for at in roles.get("definition", ()) if bare(table.heading_of(at)).startswith("desc")
    ]
    free = sorted(set(range(len(columns))).difference(*roles.values()))
    named = [place for place in free if columns[place].has_names and columns[place].is_varied]
    if described:
        roles["label"] = roles.pop("definition")
    elif "level" not in roles and (tiers := levels.find_tiers(table.names, columns)):
        roles["tier"] = tiers
    elif named and (is_coded or "depth" in roles):
        roles["label"] = [min(named, key=lambda place: place < (key or 0))]
