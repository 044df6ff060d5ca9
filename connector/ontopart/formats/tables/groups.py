"""Known groups to score a partition against: a group a line, or a table of member and group."""

import csv
import os
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable

from ontopart.errors import warn
from ontopart.formats.omissions import warn_of_lookalikes
from ontopart.formats.source.decoding import open_text
from ontopart.formats.source.documents import Document
from ontopart.formats.tables.delimited import bare
from ontopart.model.vocabulary import expand_obo_id, local_name

_MEMBER_COLUMNS = ("id", "iri", "node", "member", "protein", "gene", "orf")
_GROUP_COLUMNS = ("cluster", "group", "complex", "community", "module", "category")
_TITLE_LINES = 5


def read_groups(
    source: str | os.PathLike[str], ids: list[str], labels: list[str], encoding: str | None = None
) -> list[set[int]]:
    """As places in `ids`. A member is named by id, OBO id, local name or label."""
    document = open_text(source, encoding)
    number = _unambiguous(labels) | _unambiguous(list(map(local_name, ids))) | _unambiguous(ids)
    text = re.sub(r'^"?sep=.?"?\n', "", unicodedata.normalize("NFC", document.data.decode()))
    lines = [line for line in text.split("\n") if not re.match(r'\s*(?:"?#|```|$)', line)]
    try:
        table = _cells(lines, number)
    except csv.Error as error:
        raise document.error(None, f"cannot read it as a table: {error}") from None

    def find(name: str) -> int | None:
        # Our own tables put an apostrophe before what looks like a formula.
        forms = (name, expand_obo_id(name), name.removeprefix("'"))
        return next((number[form] for form in forms if form in number), None)

    groups = _by_column(document, table, find) or [list(filter(None, row)) for row in table]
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


def _by_column(
    document: Document, table: list[list[str]], find: Callable[[str], int | None]
) -> list[list[str]]:
    """Empty if each line is a group."""
    for place, row in enumerate(table[:_TITLE_LINES]):
        header = list(map(bare, row))
        columns = [
            next((header.index(name) for name in names if name in header), -1)
            for names in (_MEMBER_COLUMNS, _GROUP_COLUMNS)
        ]
        if min(columns) >= 0:
            return _grouped(document, table[place + 1 :], *columns)
    start = next((n for n, row in enumerate(table) if set(map(find, row)) != {None}), 0)
    rows, header = table[start:], table[start - 1] if start else []
    if len({len(row) for row in rows}) != 1 or len(rows[0]) < 2:
        return []
    nodes = [list(map(find, column)) for column in zip(*rows, strict=True)]
    known = [len(set(column) - {None}) for column in nodes]
    member = known.index(max(known))
    # Groups may be numbered like the nodes, but then far fewer numbers stand for them.
    most = known[member] // 2 if known[member] == len(rows) else 0
    groups = []
    for place, column in enumerate(nodes):
        values = {row[place] for row in rows} - {""}
        if known[place] and len(values) > most:
            # A second column of members makes each line a group, unless it names the same ones.
            if any(
                own not in (None, other) for own, other in zip(column, nodes[member], strict=True)
            ):
                return []
        elif values and (len(values) < len(rows) or len(nodes) == 2):
            groups.append(place)
    named = [n for n in groups if n < len(header) and bare(header[n]) in _GROUP_COLUMNS]
    if len(groups := named[:1] or groups) > 1:
        shown = ", ".join(repr((header if n < len(header) else rows[0])[n]) for n in groups)
        raise document.error(
            None, f"any of the columns {shown} may hold the groups. Head one 'group'"
        )
    if not groups:
        return []
    # Rows above are titles and a header, unless they are of a group that is also below.
    seen = {row[groups[0]] for row in rows}
    above = [row for row in table[:start] if seen.intersection(row[groups[0] :][:1])]
    return _grouped(document, above + rows, member, groups[0])


def _grouped(
    document: Document, table: list[list[str]], member: int, group: int
) -> list[list[str]]:
    groups = defaultdict(list)
    for row in table:
        if len(row) > max(member, group) and row[member] and row[group]:
            groups[row[group]].append(row[member])
    warn_of_lookalikes(document.name, groups, "groups")
    return list(groups.values())
