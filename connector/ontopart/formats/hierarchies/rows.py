"""Reading the rows of a hierarchy, once each column has its role."""

import re

from ontopart.errors import warn
from ontopart.formats.advice import as_option
from ontopart.formats.hierarchies.classes import Classes, Owner, find_scope
from ontopart.formats.hierarchies.codes import are_tree_numbers, find_parents, split_codes
from ontopart.formats.hierarchies.paths import PATH_ROLES, read_paths
from ontopart.formats.hierarchies.robot import is_expression, read_expression
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import NUMBER, Row, Table
from ontopart.formats.tables.layouts import Fit, Roles
from ontopart.model.rows import Kind, Link

_RDF_TERM = re.compile(r'<(\S+)>|"(.+)"(?:@[\w-]+|\^\^\S+)?')
_LIST = re.compile(r"[|;\n]")
_LANGUAGE = re.compile(r"(?:@|[ _.(\[-])([a-z]{2}(?:-[A-Za-z]{2})?)[)\]]?$")


def read_hierarchy(fit: Fit) -> Statements:
    """Read a table's classes by the roles of its columns."""
    table, roles, classes = fit.table.tolerant(), fit.roles, Classes(fit.table.document)
    width = max(1 + max(map(max, roles.values())), 0 if table.line else table.width)
    rows = list(table.rows(classes.omissions, width))
    if table.line and table.headings[0].startswith("?"):
        rows = [Row(line, list(map(_unwrap_term, cells))) for line, cells in rows]
    if PATH_ROLES & roles.keys():
        owners = read_paths(classes, table, rows, roles)
    else:
        owners = _add_rows(classes, table, rows, roles)
        _add_links(classes, owners, roles)
        classes.warn_of_lookalikes(classes.entities)
    if "code" in roles:
        _link_codes(classes, owners, roles["code"][0])
    for role in ("synonym", "definition", "obsolete"):
        for place in roles.get(role, ()):
            scope = find_scope(table.heading_of(place), "exact")
            for id_, (_, cells) in owners:
                for value in _LIST.split(cells[place]) if role == "synonym" else [cells[place]]:
                    classes.describe(id_, role, value, scope=scope)
    for place in sorted(set(range(max(width, len(table.headings)))).difference(*roles.values())):
        if any(cells[place] for _, cells in rows):
            classes.unread.append(table.heading_of(place))
            _warn_if_parents(classes, fit, owners, place)
    return classes.finish()


def _unwrap_term(cell: str) -> str:
    """Return the IRI or the text in a cell of a SPARQL result."""
    found = _RDF_TERM.fullmatch(cell)
    return found[1] or found[2] if found else cell


def _warn_if_parents(classes: Classes, fit: Fit, owners: list[Owner], place: int) -> None:
    """Warn if a column that is left out mostly names other classes, as one of parents would."""
    # An obsolete class names those that replace it.
    current = (owner for owner in owners if not classes.entities[owner[0]].obsolete)
    cells = [(id_, row.cells[place]) for id_, row in current if row.cells[place]]
    # A code already stands below those that it begins with.
    is_implied = str.startswith if "code" in fit.roles else str.__eq__
    known = [
        cell
        for id_, cell in cells
        if cell in classes.entities and not (is_implied(id_, cell) or NUMBER.fullmatch(cell))
    ]
    table, heading = fit.table, fit.table.heading_of(place)
    if 2 * len(known) > len(cells) and not re.search("(?i)parent|child|^nt$", heading):
        warn(
            f"{table.document.name}: the column {heading!r} is left out, but names "
            f"{len(known):,} classes, first {known[0]!r}. If those are parents, give "
            f"{as_option(table, {'parent': [place]})}, with any other column of parents."
        )


def _add_rows(classes: Classes, table: Table, rows: list[Row], roles: Roles) -> list[Owner]:
    """Add each row's class with its labels, and return the rows with their classes' ids."""
    key, owners = (roles.get("id") or roles.get("code") or roles["label"])[0], []
    tags = (_LANGUAGE.search(table.heading_of(place)) for place in roles.get("label", ()))
    languages = [tag[1].lower() if tag and tag[1] != "id" else "" for tag in tags]
    for id_, row in zip(_read_ids(rows, roles, key), rows, strict=True):
        if not id_:
            classes.omissions.add(row.line, "rows with no id are left out")
            continue
        if "code" in roles and row.cells[1:] and not any(row.cells[:key] + row.cells[key + 1 :]):
            classes.omissions.add(row.line, "rows with nothing beside the code are left out", id_)
            continue
        tiers = [*filter(None, (row.cells[place] for place in roles.get("tier", ())))]
        classes.add(row.line, id_, "".join(tiers[-1:]))
        labelled = set[str]()
        for place, language in zip(roles.get("label", ()), languages, strict=True):
            if language in labelled:
                classes.describe(id_, "synonym", row.cells[place], language)
            elif row.cells[place]:
                classes.add(row.line, id_, row.cells[place], language)
                labelled.add(language)
        owners.append((id_, row))
    for _, (line, cells) in owners if "parent_label" in roles else ():
        parent, label = (cells[roles[role][0]] for role in ("parent", "parent_label"))
        if parent and label and parent not in classes.entities and not _LIST.search(parent):
            classes.add(line, parent, label)
    return owners


def _read_ids(rows: list[Row], roles: Roles, key: int) -> list[str]:
    """Return the id of each row's class. One that has several codes goes by the first."""
    cells = [row.cells[key] for row in rows]
    if roles.get("code") != [key]:
        return cells
    codes = [split_codes(cell)[0] for cell in cells]
    if "label" not in roles or not are_tree_numbers(cells):
        return codes
    names, first_of = (row.cells[roles["label"][0]] for row in rows), dict[str, str]()
    pairs = zip(names, codes, strict=True)
    return [first_of.setdefault(name, code) if name and code else code for name, code in pairs]


def _add_links(classes: Classes, owners: list[Owner], roles: Roles) -> None:
    """Put each class below its parents, and above its children."""
    for id_, (line, cells) in owners:
        parents, children = (
            [name for place in roles.get(role, ()) for name in _split_names(cells[place], classes)]
            for role in ("parent", "children")
        )
        for name in parents:
            if not classes.knows(name) and is_expression(name):
                classes.links += read_expression(classes, line, id_, Kind.SUBCLASS, name)
            # Some tables make a root its own parent.
            elif (parent := classes.named(line, name)) and parent != id_:
                classes.links.append(Link(id_, Kind.SUBCLASS, parent))
        for name in children:
            if (child := classes.named(line, name)) and child != id_:
                classes.links.append(Link(child, Kind.SUBCLASS, id_))


def _link_codes(classes: Classes, owners: list[Owner], place: int) -> None:
    """Put each class below those of its codes' parents."""
    rows = [
        (id_, code, line) for id_, (line, cells) in owners for code in split_codes(cells[place])
    ]
    id_of = {code: id_ for id_, code, _ in rows if code}
    parents = find_parents(list(id_of))
    shortest = min(map(len, id_of), default=0)
    tops = set(parents.values())
    for id_, code, line in rows:
        if code in parents and id_of[parents[code]] != id_:
            classes.links.append(Link(id_, Kind.SUBCLASS, id_of[parents[code]]))
        elif code not in parents and len(code) > shortest and code not in tops:
            classes.omissions.add(line, "codes whose parent has no row stand alone", code)


def _split_names(cell: str, classes: Classes) -> list[str]:
    """Split a cell into names. A label may hold a separator, so the table's rows decide."""
    if not cell or classes.knows(cell):
        return [cell] if cell else []
    for marks in (r"[|\n]", _LIST, r"[|;,\n]", r"[|;,\s]"):
        names = [name.strip(" '\"") for name in re.split(marks, cell.strip("[]{}")) if name.strip()]
        if all(map(classes.knows, names)):
            return names
    return [name.strip() for name in _LIST.split(cell)]
