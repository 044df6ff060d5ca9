"""ROBOT templates: a row of headings, a row of template strings, and a row for each term."""

import re
from collections import Counter
from collections.abc import Iterator

from ontopart.formats.hierarchies.classes import Classes, find_scope
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import Delimited, Table, bare
from ontopart.formats.tables.layouts import Fit, Layout, Roles
from ontopart.model.rows import Kind, Link

_TEMPLATE = re.compile(r"ID|LABEL|TYPE|CLASS_TYPE|>*(?:A[TLI]?|[SED]?[CP]|[SD]?I|TI) .*|[A-Z_]+")
_AXIOM = re.compile(r"[SED]?C .*%|CI$")
_ANNOTATION = re.compile(r"A[TL]? +(.*?)(?:@([\w-]+)|\^\^.*)?")
_ROLES = {
    "label": "(?:rdfs)?label|skospreflabel",
    "definition": "iao0000115|(?:skos)?definition",
    "obsolete": "(?:owl)?deprecated",
    "synonym": r"\w*synonym|iao0000118|alternative(?:term|label)|skosaltlabel",
}
_NAME = r"'(?:[^'\\]|\\.)*'|<[^>]*>|[^\s()']+"
_RESTRICTION = re.compile(rf"\(?\s*({_NAME})\s+(some|only)\s+\(?\s*({_NAME})\s*\)?\s*\)?")
_KEYWORD = re.compile(r"\b(?:and|or|not|that|some|only|value|min|max|exactly)\b")
_KINDS = {"SC": Kind.SUBCLASS, "EC": Kind.EQUIVALENT, "DC": Kind.DISJOINT}
_CLASS_TYPES = {"equivalent": "EC", "disjoint": "DC"}
_LAYOUT = Layout("a ROBOT template", "", {})
_TEMPLATE_ROWS = 10


def find_template(ways: list[Delimited]) -> Fit | None:
    """Return the table below a row of template strings, if one is near the top."""
    for way in ways:
        # The strings repeat the headings above them, so they are looked for in each row.
        for line, cells in way.sample[:_TEMPLATE_ROWS]:
            if _are_template_strings(list(filter(None, cells))):
                roles: Roles = {}
                for place, role in enumerate(map(_find_role, cells)):
                    roles.setdefault(role, []).append(place)
                roles.pop("", None)
                return Fit(Table(way, line, cells).tolerant(), _LAYOUT, roles)
    return None


def _are_template_strings(cells: list[str]) -> bool:
    has_strings = any(re.match(r"(?:[SED]?C|A[TLI]?) .|CI$", cell) for cell in cells)
    # A column of notes may have a word of its own in that row.
    is_sure = all(map(_TEMPLATE.fullmatch, cells)) or any(map(_AXIOM.match, cells))
    return has_strings and bool({"ID", "LABEL"} & set(cells)) and is_sure


def _find_role(template: str) -> str:
    """Return what the column with a template string holds, or a blank if it is not read."""
    if template in ("ID", "LABEL", "TYPE", "CLASS_TYPE"):
        return template.lower()
    if _AXIOM.match(template):
        return "axiom"
    found = _ANNOTATION.fullmatch(template.partition(" SPLIT=")[0])
    name = bare(found[1]) if found else ""
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, name)), "")


def read_template(fit: Fit) -> Statements:
    """Read the classes of a template, with their annotations and simple axioms."""
    table, classes, owners = fit.table, Classes(fit.table.document), []
    for line, cells in table.rows(classes.omissions, titles=1):
        row = dict(zip(table.headings, cells, strict=False))
        if not (id_ := row.get("ID") or row.get("LABEL")):
            classes.omissions.add(line, "rows with no id are left out")
        elif bare(row.get("TYPE", "")) not in ("", "class", "owlclass"):
            classes.omissions.add(line, "rows that are not of a class are left out", id_)
        else:
            classes.add(line, id_, row.get("LABEL", ""))
            owners.append((line, id_, cells, _CLASS_TYPES.get(row.get("CLASS_TYPE", ""), "SC")))
    # CI is an older way to name a class by its id.
    columns = [re.sub(r"^CI\b", "C %", heading).partition(" SPLIT=") for heading in table.headings]
    axioms = []
    for line, id_, cells, class_type in owners:
        for (template, _, mark), cell in zip(columns, cells, strict=True):
            keyword, _, pattern = template.partition(" ")
            for value in filter(None, map(str.strip, _split_cell(cell, mark) if pattern else ())):
                if keyword in (*_KINDS, "C"):
                    kind = _KINDS[class_type if keyword == "C" else keyword]
                    axioms.append((line, id_, kind, pattern, value))
                else:
                    _annotate(classes, line, id_, template, value)
    # Axioms come last, since they name classes by their labels.
    equivalents = Counter(line for line, _, kind, *_ in axioms if kind == Kind.EQUIVALENT)
    for line, id_, kind, pattern, value in axioms:
        # A row's equivalents are the parts of one intersection, so the class is below each.
        is_part = kind == Kind.EQUIVALENT and equivalents[line] > 1
        expression = _fill_in(classes, pattern, value)
        kind = Kind.SUBCLASS if is_part else kind
        classes.links += read_expression(classes, line, id_, kind, expression)
    return classes.finish()


def _split_cell(cell: str, mark: str) -> list[str]:
    """Split a cell at a template's SPLIT mark, in which an escaped n stands for a line break."""
    return cell.split(re.sub(r"\\+n", "\n", mark)) if mark else [cell]


def _annotate(classes: Classes, line: int, id_: str, template: str, value: str) -> None:
    found = _ANNOTATION.fullmatch(template)
    name, language = (bare(found[1]), (found[2] or "").lower()) if found else ("", "")
    if (role := _find_role(template)) == "label":
        classes.add(line, id_, value, language)
    elif role:
        classes.describe(id_, role, value, language, find_scope(name, "alternative"))
    elif template not in classes.unread:
        classes.unread.append(template)


def _fill_in(classes: Classes, pattern: str, value: str) -> str:
    """Put a cell in the place of a template's %, in quotes if it is a name."""
    value = value.replace("\\'", "'") if classes.knows(value.replace("\\'", "'")) else value
    # With no quote, bracket or id in it, "hammers and mallets" is one name from another file.
    words = value.split(" and ")
    is_phrase = not re.search(r"['(:<]|\b(?:some|only|or|not)\b", value) and not any(
        map(classes.knows, words)
    )
    is_name = (
        classes.knows(value) or is_phrase or not _KEYWORD.search(re.sub(r"'[^']*'", "", value))
    )
    if is_name and value[0] not in "'<":
        value = "'" + value.replace("'", "\\'") + "'"
    return pattern.replace("%", value).strip()


def is_expression(name: str) -> bool:
    """Tell whether a parent is a class expression, as `robot export` and Protégé write them."""
    is_nested = re.search(r"'\s+(?:some|only)\s|\s(?:some|only)\s+['(]", name)
    return bool(is_nested or _RESTRICTION.fullmatch(name))


def read_expression(
    classes: Classes, line: int, id_: str, kind: str, expression: str
) -> Iterator[Link]:
    """Yield the links to a named class, a restriction on one, or an intersection of those."""
    # "and" may be inside a quoted label.
    marked = re.sub(rf"({_NAME})", lambda word: "\0" if word[0] == "and" else word[0], expression)
    parts = [part.strip() for part in marked.split("\0")]
    has_union = re.search(r"\sor\s", re.sub(r"'[^']*'", "", expression))
    for part in parts:
        restriction = _RESTRICTION.fullmatch(part) if kind != Kind.DISJOINT else None
        # Of an intersection, only that the class is below each part follows.
        is_plain = re.fullmatch(_NAME, part) and not (parts[1:] and kind == Kind.DISJOINT)
        if has_union or not (restriction or is_plain):
            classes.omissions.add(line, "axioms with nested expressions are left out", expression)
            return
        if not (other := classes.named(line, _unquote(restriction[3] if restriction else part))):
            continue
        if restriction:
            form = "SOME" if restriction[2] == "some" else "ALL"
            yield Link(id_, Kind.SUBCLASS_RESTRICTION, other, _unquote(restriction[1]), form)
        else:
            yield Link(id_, Kind.SUBCLASS if parts[1:] else kind, other)


def _unquote(name: str) -> str:
    return name[1:-1].replace("\\'", "'") if name[0] in "'<" else name
