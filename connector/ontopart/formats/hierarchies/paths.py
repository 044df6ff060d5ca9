"""Classes that a row gives with all the names above them: as a path, as levels or in an outline."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ontopart.formats.hierarchies.classes import Classes, Owner
from ontopart.formats.hierarchies.outlines import follow_outline
from ontopart.formats.tables.contents import GAPS, LONGEST_NAME, PATH_HEADING, Column
from ontopart.formats.tables.delimited import CODE, Row, Table, mostly
from ontopart.formats.tables.layouts import Roles
from ontopart.model.rows import Kind, Link

Path = tuple[str, ...]
# The roles by which a row gives the names above its class.
PATH_ROLES = {"level", "path", "outline", "depth"}

# One mark parts all the paths of a table, and any other is then part of a name.
_ARROWS = (r"\s>+\s", r"[»›→]|\s->\s", r"(?<![-=<])>(?![=\d])", r"\s/\s", r";(?=\s?[a-z]__)")  # noqa: RUF001
# These are as often in names, lists and ids, so they need more evidence.
_OTHER_MARKS = ("::", r"\|", ";", "/", r"\\", ":", r"(?<=[^\W\d]{2})\.(?=[^\W\d])")
# As in the product taxonomies of Google and Shopify.
_ID_BEFORE_PATH = re.compile(r"(?:(\d+|\S+://\S+)\s+[-\u2013\u2014:]\s+)?")


class _Placed(NamedTuple):
    """A row with the names from the top down to its class, and any ids of the last of those."""

    path: Path
    ids: tuple[str, ...]
    row: Row
    label: str = ""
    """The class's name, if the last of the path is not."""


def find_paths(names: list[str], columns: list[Column]) -> Roles | None:
    """Find a column in which a third of the cells or more are paths."""
    for place, column in enumerate(columns):
        is_headed = bool(PATH_HEADING.fullmatch("".join(names[place : place + 1])))
        mark = _find_mark(column.values, is_headed=is_headed)
        if not (mark and _are_names(column, mark)):
            continue
        if not any(_names_other_rows(column, mark, other) for other in columns):
            # With no header, names that each go with several paths are the other ends of edges.
            is_graph = not names and any(
                other.values and not (other.has_codes or other.determines(column))
                for other in columns[:2]
            )
            return None if is_graph else {"path": [place]}
    return None


def _are_names(column: Column, mark: str) -> bool:
    """Tell whether most rows have a cell whose parts are as short as names."""
    names = (name for cell in column.values for name in _split_path(cell, mark))
    return column.is_filled and mostly(len(name) <= LONGEST_NAME for name in names)


def _names_other_rows(column: Column, mark: str, ids: Column) -> bool:
    """Tell whether cells list the ids of other rows, such as parents, and so are no paths."""
    if ids is column or len(ids.values) < len(ids.cells):
        return False
    lasts = ("".join(_split_path(cell, mark)[-1:]) for cell in column.cells)
    pairs = zip(lasts, ids.cells, strict=True)
    return mostly(last != id_ and last in ids.values for last, id_ in pairs if last)


def lists_each_class(paths: Sequence[Path]) -> bool:
    """Tell whether each row is a class of its own, whose parent has a row too."""
    known = set(paths)
    # The top level alone may have no rows.
    lower = [path for path in known if path[2:]] or [path for path in known if path[1:]]
    are_distinct = mostly(uses == 1 for uses in Counter(paths).values())
    return are_distinct and mostly(path[:-1] in known for path in lower)


def repeat_leading_blanks(rows: Iterable[Sequence[str]]) -> Iterator[Path]:
    """Yield rows of levels, in which the blanks at the start repeat the cells above them."""
    above: Path = ()
    for cells in rows:
        indent = next((depth for depth, cell in enumerate(cells) if cell), len(cells))
        above = (*(*above, *cells)[:indent], *cells[indent:])
        yield above


def read_paths(classes: Classes, table: Table, rows: list[Row], roles: Roles) -> list[Owner]:
    """Add the classes along each row's path or levels, and return each row with its class's id."""
    if "path" in roles:
        placed = list(_split_paths(rows, roles))
    elif "level" in roles:
        placed = list(_join_levels(rows, roles))
    else:
        followed = zip(follow_outline(table, rows, roles), rows, strict=True)
        placed = [_Placed(path, ("",), row) for path, row in followed]
    paths = [each.path for each in placed]
    is_coded = "level" not in roles or mostly(CODE.fullmatch(path[-1]) for path in paths if path)
    # Otherwise the label is a class below the last of the path, as a product is.
    labels_the_last = is_coded and lists_each_class(paths)
    found = []
    for path, ids, row, _ in placed:
        label, id_ = (
            row.cells[roles[role][0]] if role in roles else "" for role in ("label", "id")
        )
        if label and path[-1:] != (label,) and not labels_the_last:
            path, ids = (*path, label), (*ids, "")
        elif not path or ("level" in roles and not any(row.cells[at] for at in roles["level"])):
            classes.omissions.add(row.line, "rows with no name at any level are left out")
            continue
        found.append(_Placed(path, (*ids[:-1], id_ or ids[-1]), row, label))
    return _add_classes(classes, found)


def _find_mark(cells: Iterable[str], *, is_headed: bool) -> str | None:
    """Return the pattern that parts the names in some cells, if they are paths."""
    texts = [text for _, text in map(_split_off_id, cells) if "://" not in text]
    for mark in (*_ARROWS, *_OTHER_MARKS):
        if 3 * sum(map(bool, map(re.compile(mark).search, texts))) < len(texts):
            continue
        paths = [_split_path(text, mark) for text in texts]
        starts = [path[:1] for path in paths if path[1:]]
        # Paths share their beginnings, which names that merely hold the mark do not.
        is_shared = len(set(starts)) < len(starts) or not set(starts).isdisjoint(paths)
        if is_shared and (mark in _ARROWS or is_headed or lists_each_class(paths)):
            return mark
    return None


def _split_off_id(cell: str) -> tuple[str, str]:
    found = _ID_BEFORE_PATH.match(cell)
    assert found
    return found[1] or "", cell[found.end() :]


def _split_path(text: str, mark: str) -> Path:
    return tuple(filter(None, map(str.strip, re.split(mark, text))))


def _split_paths(rows: list[Row], roles: Roles) -> Iterator[_Placed]:
    cells = [row.cells[roles["path"][0]] for row in rows]
    mark = _find_mark(set(cells) - GAPS, is_headed=True) or _ARROWS[0]
    for row, (id_, text) in zip(rows, map(_split_off_id, cells), strict=True):
        yield _Placed(_split_path(text, mark), (id_,), row)


def _join_levels(rows: list[Row], roles: Roles) -> Iterator[_Placed]:
    levels = roles["level"]
    # At the top, and where no row is without, NA is rather North America.
    top_gaps = {""} if all(row.cells[levels[0]] for row in rows) else GAPS
    all_names, all_ids = (
        list(repeat_leading_blanks([row.cells[place] for place in places] for row in rows))
        for places in (levels, roles.get("level_id", ()))
    )
    names_of = defaultdict(set)
    for names, ids in zip(all_names, all_ids, strict=True):
        for name, id_ in zip(names, ids, strict=False):
            names_of[id_].add(name)
    for row, names, ids in zip(rows, all_names, all_ids, strict=True):
        depths = [at for at, name in enumerate(names) if name not in (GAPS if at else top_gaps)]
        # Levels that each count from 1 need the ids above them to tell their classes apart.
        ids = tuple(
            " > ".join(ids[: at + 1]) if id_ and len(names_of[id_]) > 1 else id_
            for at, id_ in enumerate(ids)
        ) or ("",) * len(names)
        yield _Placed(tuple(names[at] for at in depths), tuple(ids[at] for at in depths), row)


def _add_classes(classes: Classes, found: list[_Placed]) -> list[Owner]:
    """Add the classes along each path, and return the rows with their classes' ids.

    A name under two parents, such as "Other", is two classes, each with its path for an id.
    """
    paths = {path[:end]: None for path, *_ in found for end in range(1, len(path) + 1)}
    uses, ids = Counter(path[-1] for path in paths), dict[Path, str]()
    for path, given_ids, (line, _), _ in found:
        for steps_up, given_id in enumerate(reversed(given_ids)):
            if given_id and ids.setdefault(path[: len(path) - steps_up], given_id) != given_id:
                classes.omissions.add(line, "further ids of one class are left out", given_id)
    classes.warn_of_lookalikes(map(" > ".join, paths))
    taken, labels = set(ids.values()), {each.path: each.label for each in found}
    for path in paths:
        is_unique = uses[path[-1]] == 1 and path[-1] not in taken
        id_ = ids.setdefault(path, path[-1] if is_unique else " > ".join(path))
        classes.add(0, id_, labels.get(path) or path[-1])
        # A class that is not divided further may fill the levels below it.
        if path[1:] and id_ != ids[path[:-1]]:
            classes.links.append(Link(id_, Kind.SUBCLASS, ids[path[:-1]]))
    return [(ids[each.path], each.row) for each in found]
