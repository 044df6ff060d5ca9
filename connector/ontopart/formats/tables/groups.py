"""Known groups to score a partition against: a group a line, or a table of member and group."""

import csv
import os
from collections import Counter, defaultdict

from ontopart.errors import warn
from ontopart.formats.source.decoding import as_utf8
from ontopart.formats.source.documents import open_source
from ontopart.model.vocabulary import expand_obo_id, local_name

_MEMBER_COLUMNS = ("id", "iri", "node", "member", "protein", "gene", "orf")
_GROUP_COLUMNS = ("cluster", "group", "complex", "community", "module")
_TITLE_LINES = 5


def read_groups(
    source: str | os.PathLike[str], ids: list[str], labels: list[str]
) -> list[set[int]]:
    """As places in `ids`. A member is named by id, OBO id, local name or label."""
    document = as_utf8(open_source(source), None)
    number = _unambiguous(labels) | _unambiguous(list(map(local_name, ids))) | _unambiguous(ids)
    lines = [line for line in document.data.decode().split("\n") if line.strip()[:1] not in "#"]
    try:
        table = _cells(lines, number)
    except csv.Error as error:
        raise document.error(None, f"cannot read it as a table: {error}") from None

    def find(name: str) -> int | None:
        # Our own tables put an apostrophe before what looks like a formula.
        forms = (name, expand_obo_id(name), name.removeprefix("'"))
        return next((number[form] for form in forms if form in number), None)

    groups = _by_column(table, number) or [list(filter(None, row)) for row in table]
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


def _cells(lines: list[str], number: dict[str, int]) -> list[list[str]]:
    """By the separator that yields most known names."""
    tables = [
        [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=mark)]
        for mark in "\t;,"
        if any(mark in line for line in lines)
    ]
    tables.append([line.split() for line in lines])

    def known(table: list[list[str]]) -> int:
        return sum(any(c in number or expand_obo_id(c) in number for c in row) for row in table)

    return [row for row in max(tables, key=known) if any(row)]


def _by_column(table: list[list[str]], number: dict[str, int]) -> list[list[str]]:
    """Empty if each line is a group."""
    for place, row in enumerate(table[:_TITLE_LINES]):
        header = [cell.lower() for cell in row]
        columns = [
            next((header.index(name) for name in names if name in header), -1)
            for names in (_MEMBER_COLUMNS, _GROUP_COLUMNS)
        ]
        if min(columns) >= 0:
            return _grouped(table[place + 1 :], *columns)
    if all(len(row) == 2 for row in table):
        members, groups = ({row[column] for row in table} for column in (0, 1))
        # Groups may be numbered like the nodes, but then far fewer numbers stand for them.
        if not groups & number.keys() or len(table) == len(members) >= 2 * len(groups):
            return _grouped(table, 0, 1)
    return []


def _grouped(table: list[list[str]], member: int, group: int) -> list[list[str]]:
    groups = defaultdict(list)
    for row in table:
        if len(row) > max(member, group) and row[member] and row[group]:
            groups[row[group]].append(row[member])
    return list(groups.values())
