"""Known groups to score a partition against: a group a line, or a table of member and group."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace

from ontopart.errors import warn
from ontopart.formats.omissions import Omissions, warn_of_lookalikes
from ontopart.formats.source.decoding import open_text
from ontopart.formats.source.documents import Document
from ontopart.formats.tables.delimited import Delimited, Row, bare
from ontopart.model.vocabulary import expand_obo_id, local_name

_MEMBER_COLUMNS = ("id", "iri", "node", "member", "protein", "gene", "orf")
_GROUP_COLUMNS = ("cluster", "group", "complex", "community", "module", "category")
_TITLE_LINES = 5
# A longer line is a group.
_MOST_COLUMNS = 100

Finder = Callable[[str], int | None]


def read_groups(
    source: str | os.PathLike[str], ids: list[str], labels: list[str], encoding: str | None = None
) -> list[set[int]]:
    """As places in `ids`. A member is named by id, OBO id, local name or label."""
    document = open_text(source, encoding)
    number = _unambiguous(labels) | _unambiguous(list(map(local_name, ids))) | _unambiguous(ids)

    def find(name: str) -> int | None:
        # Our own tables put an apostrophe before what looks like a formula.
        forms = (name, expand_obo_id(name), name.removeprefix("'"))
        return next((number[form] for form in forms if form in number), None)

    table = _rows(document, find)
    groups = _by_column(document, table, find) or [list(filter(None, row)) for _, row in table]
    found = {name: find(name) for group in groups for name in group}
    unknown = [name for name, place in found.items() if place is None]
    if len(unknown) == len(found):
        held = f"It names {unknown[0][:80]!r}" if unknown else "It is empty"
        raise document.error(None, f"it names no class of the graph, such as {ids[0]}. {held}")
    if unknown:
        warn(
            f"{document.name}: {len(unknown):,} of {len(found):,} members, such as "
            f"{unknown[0][:80]!r}, are not in the graph and are left out."
        )
    known = ({p for p in map(found.get, group) if p is not None} for group in groups)
    return [group for group in known if group]


def _unambiguous(names: list[str]) -> dict[str, int]:
    uses = Counter(names)
    return {name: place for place, name in enumerate(names) if uses[name] == 1}


def _rows(document: Document, find: Finder) -> list[Row]:
    """By the separator that yields most known names."""
    ways = Delimited.ways(document)
    ways = [*(way for way in ways if way.delimiter), replace(ways[0], delimiter=None)]

    def known(table: list[Row]) -> int:
        return sum(any(find(cell) is not None for cell in cells) for _, cells in table)

    return max((way.all_rows() for way in ways), key=known)


def _by_column(document: Document, table: list[Row], find: Finder) -> list[list[str]]:
    """Empty if each line is a group."""
    for place, row in enumerate(table[:_TITLE_LINES]):
        header = list(map(bare, row.cells))
        columns = [
            next((header.index(name) for name in names if name in header), -1)
            for names in (_MEMBER_COLUMNS, _GROUP_COLUMNS)
        ]
        if min(columns) >= 0:
            return _grouped(document, table[place + 1 :], *columns)
    start = next((n for n, row in enumerate(table) if set(map(find, row.cells)) != {None}), 0)
    rows, header = table[start:], table[start - 1].cells if start else []
    if not (found := _member_and_groups([row.cells for row in rows], find)):
        return []
    member, groups = found
    named = [n for n in groups if n < len(header) and bare(header[n]) in _GROUP_COLUMNS]
    if len(groups := named[:1] or groups) > 1:
        shown = ", ".join(repr(_cell(header, n) or _cell(rows[0].cells, n)) for n in groups)
        raise document.error(
            None, f"any of the columns {shown} may hold the groups. Head one 'group'"
        )
    # Rows above are titles and a header, unless they are of a group that is also below.
    seen = {_cell(row.cells, groups[0]) for row in rows} - {""}
    above = [row for row in table[:start] if _cell(row.cells, groups[0]) in seen]
    return _grouped(document, above + rows, member, groups[0])


def _member_and_groups(rows: list[list[str]], find: Finder) -> tuple[int, list[int]] | None:
    """The column of the members, and those that could hold their groups."""
    width = max(map(len, rows), default=0)
    if not 2 <= width <= _MOST_COLUMNS:
        return None
    columns = [[_cell(row, place) for row in rows] for place in range(width)]
    nodes = [list(map(find, column)) for column in columns]
    known = [len(set(column) - {None}) for column in nodes]
    member = known.index(max(known))
    # Groups may be numbered like the nodes, but then far fewer numbers stand for them.
    most = known[member] // 2 if known[member] == len(rows) else 0
    groups = []
    for place, column in enumerate(nodes):
        values = set(filled := list(filter(None, columns[place])))
        if known[place] and (len(values) > most or len(values) == len(filled)):
            # A second column of members makes each line a group, unless it names the same ones.
            if any(
                own not in (None, other) for own, other in zip(column, nodes[member], strict=True)
            ):
                return None
        elif 2 * len(filled) > len(rows) and (len(values) < len(filled) or width == 2):
            groups.append(place)
    return (member, groups) if groups else None


def _grouped(document: Document, table: list[Row], member: int, group: int) -> list[list[str]]:
    groups, omissions = defaultdict(list), Omissions(document.name)
    for line, cells in table:
        if _cell(cells, member) and _cell(cells, group):
            groups[cells[group]].append(cells[member])
        else:
            omissions.add(line, "rows that lack a member or a group are left out")
    omissions.tell()
    warn_of_lookalikes(document.name, groups, "groups")
    return list(groups.values())


def _cell(cells: list[str], place: int) -> str:
    return cells[place] if place < len(cells) else ""
