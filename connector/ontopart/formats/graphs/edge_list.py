"""Edge lists: mcl's ABC format, CSV and TSV, with or without weights and header."""

import math
import re
from collections import Counter
from dataclasses import replace
from itertools import chain

from ontopart.errors import warn
from ontopart.formats.graphs.builder import GraphBuilder
from ontopart.formats.omissions import warn_of_lookalikes
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import NUMBER, Delimited, Row, Table, bare
from ontopart.formats.tables.roles import Roles, is_heading, unclear

_END = r"(?:node|vertex|protein|gene|interactor|id|name|term|class)"
_SOURCE_NAMES = re.compile(
    rf"(?:source|src|from|start|subject|child|head){_END}?|{_END}[1a]|qseqid|stringida|ids?interactora"
)
_TARGET_NAMES = re.compile(
    rf"(?:target|dst|dest|to|end|object|parent|tail){_END}?|{_END}[2b]|sseqid|stringidb|ids?interactorb"
)
# The first that fits any heading decides.
_WEIGHT_NAMES = (
    r"combinedscore",
    r".*(?:weight|score)|value|strength|confidence|similarity",
    "evalue",
)
_SMALLER_IS_CLOSER = re.compile(r".*(?:distance|dist|dissimilarity|cost|[pq]val(?:ue)?|fdr|padj)")
# As mcl's own tools cap the logarithm.
_BEST_HIT = 200
# What networkx writes after each edge by default.
_ATTRIBUTES = re.compile(r"(?m)(?<=[ \t,;])\{(?:'.*)?\}[ \t]*$")
_WEIGHT_ATTRIBUTE = re.compile(r"'weight': (?:np\.\w+\()?([^,)}]*)")
# What is in code and markup, and hardly in a node's name.
_SYNTAX = re.compile(r"^[\[\]{}()<>=*|&:;/\\.-]{1,3}$|.[:;{(=]$|^[\[{<]\S*$(?<![\]}>])|^\w+=")
_SNIFFED_CHARACTERS = 65536
# Weights below this are taken for p-values or e-values, if a fifth of all are.
_TINY_WEIGHT = 1e-9
# SIF's second column has no more kinds of interaction than this, in a sample of rows.
_FEW_TYPES = 3
# With no more edges than this, it is no sign of a header that one stands apart.
_FEW_EDGES = 5
_MOSTLY_DISTINCT = 0.9


_BY_PLACE = {"source": [0], "target": [1], "weight": [2]}


def roles_of(table: Table) -> Roles | None:
    """Return the roles of a table's columns, if its header names a source and a target."""
    names, below = table.names, table.sample

    def first(pattern: str | re.Pattern[str]) -> int | None:
        return next(
            (place for place, name in enumerate(names) if re.fullmatch(pattern, name)), None
        )

    source, target = first(_SOURCE_NAMES), first(_TARGET_NAMES)
    weight = next(iter(find_weight(table).get("weight", ())), None)
    if names[:2] == ["id", "parent"] and weight == 2 == len(names) - 1:
        source = 0
    if source is None or target is None or any(map(NUMBER.fullmatch, table.headings)):
        return None
    # "node1 node2" is an edge if the file has a node1, a node2 or a node3.
    family = re.compile(rf"{re.escape(names[source][:-1])}(?:\d+|[a-z])")
    others = (cell for row in below if row != table.headings for cell in row)
    if re.search(r"[1a]$", names[source]) and any(family.fullmatch(bare(cell)) for cell in others):
        return None
    if weight is None and len(names) <= 3 and {source, target} == {0, 1}:
        weight = 2 if len(names) == 2 or 2 in _numeric_columns(below) else None
    return {"source": [source], "target": [target]} | (
        {} if weight is None else {"weight": [weight]}
    )


def find_weight(table: Table) -> Roles:
    """Return the role of the column that is headed as weights are, if there is one."""
    for pattern in _WEIGHT_NAMES:
        for place, name in enumerate(table.names):
            if re.fullmatch(pattern, name):
                return {"weight": [place]}
    return {}


def read_edge_list(table: Table, roles: Roles) -> Statements:
    """Read a table's rows as edges, and warn if the graph may not be what was meant."""
    graph, comments = GraphBuilder(table.document), list[Row]()
    heading = "".join([*table.names, "", "", ""][place] for place in roles.get("weight", ()))
    lone = 0
    for line, cells in table.rows(graph.omissions, 3, comments):
        source, target = (cells[roles[role][0]] for role in ("source", "target"))
        weight = "".join(cells[place] for place in roles.get("weight", ()))
        if source and target:
            graph.add_edge(
                line, source, target, _logarithm(weight) if heading == "evalue" else weight
            )
        elif source and not weight:
            graph.nodes.setdefault(source, "")
            lone += 1
        else:
            raise table.document.error(line, "this edge lacks one of its two nodes")
    for line, cells in comments:
        # With no space after the mark, it may be a name such as a hashtag.
        is_row = line != table.line and cells[1:] and re.match(r"[#%]+\w", cells[0])
        if is_row and not graph.nodes.keys().isdisjoint(cells[:2]):
            kind = "lines that look like edges are comments, unless their first name is quoted"
            graph.omissions.add(line, kind, cells[0])
    warn_of_lookalikes(table.document.name, graph.nodes, "nodes")
    if doubt := _doubt_weights(graph, heading) or _doubt_layout(table, graph, lone):
        warn(f"{table.document.name}: {doubt}.")
    return graph.finish()


def as_bare_edge_list(text: Delimited) -> tuple[Table, Roles]:
    """Take a text with no known header for an edge list, or raise unless it plainly is one."""
    document = text.document
    if text.sample and _ATTRIBUTES.search(text.data[:_SNIFFED_CHARACTERS].decode(errors="ignore")):
        text = replace(text, data=_ATTRIBUTES.sub(_weight_in, text.data.decode()).encode())
    wide = [row for row in text.sample if row.cells[1:]]
    if not wide:
        next(text.rows(), None)
        raise document.error(None, "this is no ontology syntax that is known, nor a list of edges")
    odd = [
        (line, cell) for line, cells in text.sample for cell in cells[:2] if _SYNTAX.search(cell)
    ]
    if 4 * len(dict(odd)) > len(text.sample):
        problem = (
            f"this is no syntax that is known, nor plainly a list of edges: {odd[0][1]!r} would"
        )
        if text.delimiter and all(len(row.cells) > 3 for row in wide):
            raise unclear(Table(text, 0, [""] * len(wide[0].cells)), "which hold the edges")
        raise document.error(
            odd[0][0], f"{problem} be a node. If it is one, give --columns source=1,target=2"
        )
    first, rest = Table(text, *wide[0]), [row.cells for row in text.sample if row > wide[0]]
    if not any(map(_could_be_number, first.headings)):
        # A header in unknown words shows by standing over numbers.
        numeric, width = _numeric_columns(rest), len(first.headings)
        is_apart = set(first.headings).isdisjoint(chain(*rest))
        is_known = is_apart and any(is_heading(cell) for cell in first.headings[:2])
        if (2 in numeric and width == 3) or (numeric[:2] == [0, 1] and width <= 3):
            warn(f"{document.name}: took line {first.line} for a header. Mark it with # to say so.")
            return first, _BY_PLACE
        is_table = text.delimiter and rest and width > 2 and 2 not in numeric
        if is_known or (is_apart and is_table) or (width > 3 and numeric):
            raise unclear(first, "which hold the edges")
    if text.sample[0] < wide[0] and " " in text.sample[0].cells[0]:
        warn(
            f"{document.name}: took the text above line {first.line} for nodes. "
            "Mark a title with #."
        )
    _refuse_pairs_that_make_no_graph(text)
    return Table(text, 0, []), _BY_PLACE


def _refuse_pairs_that_make_no_graph(text: Delimited) -> None:
    """Raise if the names hardly recur, as in a list of codes with their names."""
    if len(text.sample) <= _FEW_EDGES or any(row.cells[2:] for row in text.sample):
        return
    sources, targets, count = set[str](), set[str](), 0
    for _, (source, *rest) in text.rows():
        if rest:
            sources.add(source)
            targets.add(rest[0])
            count += 1
        if source in targets or sources.intersection(rest):
            return
    if count > _FEW_EDGES and min(len(sources), len(targets)) >= _MOSTLY_DISTINCT * count:
        raise text.document.error(
            None,
            "no name is in both columns, and few recur, so these look like ids with their names. "
            "A hierarchy needs a column of parents too",
        )


def _doubt_weights(graph: GraphBuilder, heading: str) -> str | None:
    """Say why the weights may not mean what was meant, if they may not."""
    if heading == "evalue":
        return f"e-values are weighed as -log10, up to {_BEST_HIT}"
    weights = [weight for weight in graph.weights if weight is not None]
    tiny = sum(0 < weight < _TINY_WEIGHT for weight in weights)
    if _SMALLER_IS_CLOSER.fullmatch(heading) or 5 * tiny > len(weights):
        return (
            "larger weights tie nodes closer, but these look like distances, p-values or e-values. "
            "Convert them, or head a column of e-values evalue"
        )
    return None


def _doubt_layout(table: Table, graph: GraphBuilder, lone: int) -> str | None:
    """Say why the rows may not be the edges that they were taken for, if they may not."""
    rows = table.sample
    if table.line:
        is_node = not graph.nodes.keys().isdisjoint(table.headings)
        return f"took line {table.line} for a header, though it names a node" if is_node else None
    if table.headings or not rows:
        return None
    if lone > len(graph.sources) and not table.text.delimiter:
        return "most lines hold one word, so this may be a list of names, and not of edges"
    middles = {row[1] for row in rows if len(row) > 1}
    if _numeric_columns(rows) == [0, 2] and len(middles) <= _FEW_TYPES < len(rows):
        return "its second column may hold types, and not nodes. If it is SIF, name it .sif"
    is_unweighted = all(weight is None for weight in graph.weights)
    if table.text.delimiter and is_unweighted and len(graph.sources) > _FEW_EDGES and rows[0][1:]:
        uses = Counter(chain(graph.sources, graph.targets))
        ends = zip(graph.sources, graph.targets, strict=True)
        apart = [(source, target) for source, target in ends if uses[source] == uses[target] == 1]
        if apart == [tuple(rows[0][:2])] and not re.search(r"\d", "".join(rows[0])):
            return f"took {', '.join(rows[0])} for an edge. If that is a header, mark it with #"
    return None


def _weight_in(attributes: re.Match[str]) -> str:
    return found[1] if (found := _WEIGHT_ATTRIBUTE.search(attributes[0])) else "1"


def _logarithm(text: str) -> str:
    """Turn an e-value into a weight. Any other text stays, to be refused as a weight."""
    if not NUMBER.fullmatch(text) or (value := float(text.replace(",", "."))) < 0:
        return text
    return str(min(max(-math.log10(value), 0), _BEST_HIT) if value else _BEST_HIT)


def _could_be_number(text: str) -> bool:
    return bool(NUMBER.fullmatch(text)) or text.lower().lstrip("+-") in ("nan", "inf", "infinity")


def _numeric_columns(rows: list[list[str]]) -> list[int]:
    columns = range(min(map(len, rows), default=0))
    return [column for column in columns if all(NUMBER.fullmatch(row[column]) for row in rows)]
