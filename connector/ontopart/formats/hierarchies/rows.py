"""Reading the rows of a hierarchy, once each column has its role."""

import re

from ontopart.errors import warn
from ontopart.formats.hierarchies.classes import Classes
from ontopart.formats.hierarchies.codes import find_parents
from ontopart.formats.hierarchies.paths import read_paths
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import NUMBER, Row, Table
from ontopart.formats.tables.layouts import Fit, Roles
from ontopart.model.rows import Kind, Link

_LIST = re.compile(r"[|;\n]")
_LANGUAGE = re.compile(r"(?:@|[ _.(\[-])([a-z]{2}(?:-[A-Za-z]{2})?)[)\]]?$")


def read_hierarchy(fit: Fit) -> Statements:
    """Read a table's classes by the roles of its columns."""
    table, roles, classes = fit.table.tolerant(), fit.roles, Classes(fit.table.document)
    width = max(1 + max(map(max, roles.values())), 0 if table.line else table.width)
    rows = list(table.rows(classes.omissions, width))
    if {"level", "path"} & roles.keys():
        owners = read_paths(classes, rows, roles)
    else:
        owners = _add_rows(classes, table, rows, roles)
        _add_links(classes, owners, roles)
        classes.warn_of_lookalikes(classes.entities)
    if "code" in roles:
        _link_codes(classes, [(id_, row.cells[roles["code"][0]], row.line) for id_, row in owners])
    for id_, (_, cells) in owners:
        for role in ("synonym", "definition", "obsolete"):
            for cell in (cells[place] for place in roles.get(role, ())):
                for value in _LIST.split(cell) if role == "synonym" else [cell]:
                    classes.describe(id_, role, value)
    for place in sorted(set(range(max(width, len(table.headings)))).difference(*roles.values())):
        if values := [cells[place] for _, cells in rows if cells[place]]:
            classes.unread.append(heading := table.heading_of(place))
            known = [
                cell
                for id_, row in owners
                if (cell := row.cells[place]) in classes.entities
                and cell != id_
                and not NUMBER.fullmatch(cell)
            ]
            if 2 * len(known) > len(values) and not re.search("(?i)parent|child", heading):
                warn(
                    f"{table.document.name}: the column {heading!r} is left out, but names "
                    f"{len(known):,} classes, first {known[0]!r}. If those are parents, give "
                    f'--columns "parent={heading}", with any other column of parents.'
                )
    return classes.finish()


def _add_rows(
    classes: Classes, table: Table, rows: list[Row], roles: Roles
) -> list[tuple[str, Row]]:
    """Add each row's class with its labels, and return the rows with their classes' ids."""
    key, owners = (roles.get("id") or roles.get("code") or roles["label"])[0], []
    tags = (_LANGUAGE.search(table.heading_of(place)) for place in roles.get("label", ()))
    languages = [tag[1].lower() if tag and tag[1] != "id" else "" for tag in tags]
    for row in rows:
        if not (id_ := row.cells[key]):
            classes.omissions.add(row.line, "rows with no id are left out")
            continue
        if "code" in roles and not any(row.cells[:key] + row.cells[key + 1 :]):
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


def _add_links(classes: Classes, owners: list[tuple[str, Row]], roles: Roles) -> None:
    """Put each class below its parents, and above its children."""
    for id_, (line, cells) in owners:
        for role in ("parent", "children"):
            for place in roles.get(role, ()):
                others = (classes.named(line, name) for name in _split_names(cells[place], classes))
                # Some tables make a root its own parent.
                for other in (other for other in others if other and other != id_):
                    child, parent = (id_, other) if role == "parent" else (other, id_)
                    classes.links.append(Link(child, Kind.SUBCLASS, parent))


def _link_codes(classes: Classes, rows: list[tuple[str, str, int]]) -> None:
    """Put each class below that of its code's parent. The rows are an id, a code and a line."""
    id_of = {code: id_ for id_, code, _ in rows if code}
    parents = find_parents(list(id_of))
    shortest = min(map(len, id_of), default=0)
    tops = set(parents.values())
    for id_, code, line in rows:
        if code in parents:
            classes.links.append(Link(id_, Kind.SUBCLASS, id_of[parents[code]]))
        elif len(code) > shortest and code not in tops:
            classes.omissions.add(line, "codes whose parent has no row stand alone", code)


def _split_names(cell: str, classes: Classes) -> list[str]:
    """Split a cell into names. A label may hold a separator, so the table's rows decide."""
    if not cell or classes.knows(cell):
        return [cell]
    for marks in (r"[|\n]", _LIST, r"[|;,\n]", r"[|;,\s]"):
        names = [name.strip(" '\"") for name in re.split(marks, cell.strip("[]{}")) if name.strip()]
        if all(map(classes.knows, names)):
            return names
    return [name.strip() for name in _LIST.split(cell)]
