"""A hierarchy in a table: by a column of parents, by levels, by paths or by codes."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ontopart.errors import warn
from ontopart.formats.hierarchies.classes import Classes
from ontopart.formats.omissions import warn_of_lookalikes
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import NUMBER, Delimited, Row, Table
from ontopart.formats.tables.roles import Roles
from ontopart.formats.tables.shapes import ID_BEFORE_PATH, PATH_MARK, parent_code
from ontopart.model.rows import Kind, Link

_LIST = re.compile(r"[|;\n]")
# By case, since Na is sodium.
_GAPS = ("", *"- na NA n/a N/A nan NaN null NULL".split())

_LANGUAGE = re.compile(r"(?:@|[ _.(\[-])([a-z]{2}(?:-[A-Za-z]{2})?)[)\]]?$")

Path = tuple[str, ...]


class _Placed(NamedTuple):
    """A row with the names from the top down to its class, and any ids of the last of those."""

    path: Path
    ids: tuple[str, ...]
    row: Row


def read_hierarchy(table: Table, roles: Roles) -> Statements:
    """Read a table's classes by the roles of its columns."""
    classes = Classes(table.document)
    rows = list(table.rows(classes.omissions, 1 + max(map(max, roles.values()))))
    if {"level", "path"} & roles.keys():
        owners = _read_by_path(classes, list(_paths(classes, rows, roles)))
    else:
        owners = _add_rows(classes, table, rows, roles)
        _add_links(classes, owners, roles)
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


def read_outline(text: Delimited) -> Statements:
    """Read names, one a line, of which each is below the last that is indented less."""
    found, above = [], list[tuple[int, str]]()
    for number, line in enumerate(text.lines(), 1):
        if (name := re.sub(r"^[-*•] +", "", line.strip())) and not line.startswith("#"):
            indent = len(line) - len(line.lstrip())
            above = [*(each for each in above if each[0] < indent), (indent, name)]
            found.append(_Placed(tuple(name for _, name in above), (), Row(number, [name])))
    _read_by_path(classes := Classes(text.document), found)
    return classes.finish()


def _add_rows(
    classes: Classes, table: Table, rows: list[Row], roles: Roles
) -> list[tuple[str, Row]]:
    """Add each row's class with its labels, and return the rows with their classes' ids."""
    key, owners = (roles.get("id") or roles.get("code") or roles["label"])[0], []
    tags = (
        _LANGUAGE.search([*table.headings, *[""] * (at + 1)][at]) for at in roles.get("label", ())
    )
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
        if "code" in roles and (parent := parent_code(id_, classes.entities)):
            classes.links.append(Link(id_, Kind.SUBCLASS, parent))
        for role in ("parent", "children"):
            for place in roles.get(role, ()):
                others = (classes.named(line, name) for name in _split_names(cells[place], classes))
                # Some tables make a root its own parent.
                for other in (other for other in others if other and other != id_):
                    child, parent = (id_, other) if role == "parent" else (other, id_)
                    classes.links.append(Link(child, Kind.SUBCLASS, parent))


def _split_names(cell: str, classes: Classes) -> list[str]:
    """Split a cell into names. A label may hold a separator, so the table's rows decide."""
    if not cell or classes.knows(cell):
        return [cell]
    for marks in (r"[|\n]", _LIST, r"[|;,\n]", r"[|;,\s]"):
        names = [name.strip(" '\"") for name in re.split(marks, cell.strip("[]{}")) if name.strip()]
        if all(map(classes.knows, names)):
            return names
    return [name.strip() for name in _LIST.split(cell)]


def _read_by_path(classes: Classes, found: list[_Placed]) -> list[tuple[str, Row]]:
    """Add the classes along each row's path, and return the rows with their classes' ids.

    A name under two parents, such as "Other", is two classes, each with its path for an id.
    """
    paths = {path[:end]: None for path, *_ in found for end in range(1, len(path) + 1)}
    uses, ids = Counter(path[-1] for path in paths), dict[Path, str]()
    for path, given_ids, (line, _) in found:
        for steps_up, given_id in enumerate(reversed(given_ids)):
            if given_id and ids.setdefault(path[: len(path) - steps_up], given_id) != given_id:
                classes.omissions.add(line, "further ids of one class are left out", given_id)
    taken = set(ids.values())
    for path in paths:
        is_unique = uses[path[-1]] == 1 and path[-1] not in taken
        classes.add(0, ids.setdefault(path, path[-1] if is_unique else " > ".join(path)), path[-1])
        if path[1:]:
            classes.links.append(Link(ids[path], Kind.SUBCLASS, ids[path[:-1]]))
    return [(ids[path], row) for path, _, row in found]


def _paths(classes: Classes, rows: list[Row], roles: Roles) -> Iterator[_Placed]:
    """Yield each row with its path, in which leading blanks repeat the cells above them."""
    levels = roles.get("level", [])
    above, gaps = [("", "")] * len(levels), [_find_gaps(rows, levels, at) for at in levels]
    for row in rows:
        label, id_ = (
            next((row.cells[at] for at in roles.get(role, ())), "") for role in ("label", "id")
        )
        if "path" in roles:
            text = row.cells[roles["path"][0]]
            id_, text = found.groups() if (found := ID_BEFORE_PATH.fullmatch(text)) else (id_, text)
            steps = [(name, "") for name in PATH_MARK.split(text) if name]
        else:
            ids = [row.cells[at] for at in roles.get("level_id", ())] or [""] * len(levels)
            cells = list(zip((row.cells[at] for at in levels), ids, strict=True))
            indent = next((depth for depth, (name, _) in enumerate(cells) if name), len(cells))
            above = above[:indent] + cells[indent:]
            steps = [step for step, blank in zip(above, gaps, strict=True) if step[0] not in blank]
            steps = steps if label or indent < len(cells) else []
        if label and [name for name, _ in steps[-1:]] != [label]:
            steps.append((label, ""))
        if not steps:
            classes.omissions.add(row.line, "rows with no name at any level are left out")
            continue
        names, given_ids = zip(*steps, strict=True)
        yield _Placed(names, (*given_ids[:-1], id_ or given_ids[-1]), row)


def _find_gaps(rows: list[Row], levels: list[int], place: int) -> Collection[str]:
    """Return what stands for no name at a level. At the top, NA is rather North America."""
    return ("",) if place == levels[0] and all(row.cells[place] for row in rows) else _GAPS
