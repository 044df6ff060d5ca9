"""A hierarchy in a table: with a column of parents, or with a column for each level."""

import re
from collections import Counter
from collections.abc import Iterator

from ontopart.errors import warn
from ontopart.formats.hierarchies.classes import Classes
from ontopart.formats.omissions import warn_of_lookalikes
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import NUMBER, Row, Table
from ontopart.formats.tables.roles import Roles
from ontopart.model.rows import Kind, Link

_LIST = re.compile(r"[|;\n]")
# By case, since Na is sodium.
_GAPS = ("", *"- na NA n/a N/A nan NaN null NULL".split())

Path = tuple[str, ...]


def read_hierarchy(table: Table, roles: Roles) -> Statements:
    """Read a table's classes by the roles of its columns."""
    classes = Classes(table.document)
    rows = list(table.rows(classes.omissions))
    read_classes = _read_by_level if "level" in roles else _read_by_parent
    owners = read_classes(classes, rows, roles)
    for id_, (_, cells) in owners:
        for role in ("synonym", "definition", "obsolete"):
            for cell in (cells[place] for place in roles.get(role, ())):
                for value in _LIST.split(cell) if role == "synonym" else [cell]:
                    classes.describe(id_, role, value)
    for place in sorted(set(range(len(table.headings))).difference(*roles.values())):
        if values := [cells[place] for _, cells in rows if cells[place]]:
            heading = table.headings[place] or str(place + 1)
            classes.unread.append(heading)
            known = [
                value
                for value in values
                if value in classes.entities and not NUMBER.fullmatch(value)
            ]
            if 2 * len(known) > len(values) and not re.search("parent|child", table.names[place]):
                warn(
                    f"{table.document.name}: the column {heading!r} is left out, but names "
                    f"{len(known):,} classes, first {known[0]!r}. If those are parents, give "
                    f'--columns "parent={heading}", with any other column of parents.'
                )
    warn_of_lookalikes(table.document.name, classes.entities, "classes")
    return classes.finish()


def _read_by_parent(classes: Classes, rows: list[Row], roles: Roles) -> list[tuple[str, Row]]:
    """Add each row's class below its parents, and return the rows with their classes' ids."""
    key, owners = (roles.get("id") or roles["label"])[0], []
    for row in rows:
        if not (id_ := row.cells[key]):
            classes.omissions.add(row.line, "rows with no id are left out")
            continue
        label, *others = [*filter(None, (row.cells[place] for place in roles.get("label", ()))), ""]
        classes.add(row.line, id_, label)
        for other in others:
            classes.describe(id_, "synonym", other)
        owners.append((id_, row))
    for id_, (line, cells) in owners:
        for name in (
            parent_name
            for place in roles["parent"]
            for parent_name in _split_names(cells[place], classes)
        ):
            # Some tables make a root its own parent.
            if (parent := classes.named(line, name)) and parent != id_:
                classes.links.append(Link(id_, Kind.SUBCLASS, parent))
    return owners


def _split_names(cell: str, classes: Classes) -> list[str]:
    """Split a cell into names. A label may hold a separator, so the table's rows decide."""
    if not cell or classes.knows(cell):
        return [cell]
    for marks in (r"[|\n]", _LIST, r"[|;,\n]", r"[|;,\s]"):
        names = [name.strip(" '\"") for name in re.split(marks, cell.strip("[]{}")) if name.strip()]
        if all(map(classes.knows, names)):
            return names
    return [name.strip() for name in _LIST.split(cell)]


def _read_by_level(classes: Classes, rows: list[Row], roles: Roles) -> list[tuple[str, Row]]:
    """Add the classes along each row's path, and return the rows with their classes' ids.

    A name under two parents, such as "Other", is two classes, each with its path for an id.
    """
    found = list(_paths(classes, rows, roles))
    paths = {path[:end]: None for path, _ in found for end in range(1, len(path) + 1)}
    uses, ids = Counter(path[-1] for path in paths), dict[Path, str]()
    for path, (line, cells) in found:
        for given_id in filter(None, (cells[place] for place in roles.get("id", ()))):
            if ids.setdefault(path, given_id) != given_id:
                classes.omissions.add(line, "further ids of one class are left out", given_id)
    taken = set(ids.values())
    for path in paths:
        is_unique = uses[path[-1]] == 1 and path[-1] not in taken
        classes.add(0, ids.setdefault(path, path[-1] if is_unique else " > ".join(path)), path[-1])
        if path[1:]:
            classes.links.append(Link(ids[path], Kind.SUBCLASS, ids[path[:-1]]))
    return [(ids[path], row) for path, row in found]


def _paths(classes: Classes, rows: list[Row], roles: Roles) -> Iterator[tuple[Path, Row]]:
    """Yield each row with its path, in which leading blanks repeat the cells above them."""
    above = [""] * len(roles["level"])
    for row in rows:
        cells = [row.cells[place] for place in roles["level"]]
        indent = next((depth for depth, cell in enumerate(cells) if cell), len(cells))
        label = next((row.cells[place] for place in roles.get("label", ())), "")
        above = above[:indent] + cells[indent:]
        path = tuple(cell for cell in above if cell not in _GAPS)
        if label and path[-1:] != (label,):
            path += (label,)
        if path and (label or indent < len(cells)):
            yield path, row
        else:
            classes.omissions.add(row.line, "rows with no name at any level are left out")
