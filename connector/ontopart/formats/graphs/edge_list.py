"""Edge lists: mcl's ABC format, CSV and TSV, with or without weights and header."""

import math
import re
from collections import Counter
from dataclasses import replace
from itertools import chain

from ontopart.errors import SourceError, warn
from ontopart.formats.advice import unclear
from ontopart.formats.graphs.builder import GraphBuilder
from ontopart.formats.omissions import warn_of_lookalikes
from ontopart.formats.statements import Statements
from ontopart.formats.tables.contents import GAPS, Column, guess_header, has_usual_heading
from ontopart.formats.tables.delimited import NUMBER, Delimited, Row, Table, bare, mostly
from ontopart.formats.tables.layouts import EDGES, Fit, assign_roles
from ontopart.formats.tables.terms import TERM_ID

_SMALLER_IS_CLOSER = re.compile(r".*(?:distance|dist|dissimilarity|cost|[pq]val(?:ue)?|fdr|padj)")
# As mcl's own tools cap the logarithm.
_BEST_HIT = 200
# What networkx writes after each edge by default.
_ATTRIBUTES = re.compile(r"(?m)(?<=[ \t,;])\{(?:'.*)?\}[ \t]*$")
_WEIGHT_ATTRIBUTE = re.compile(r"'weight': (?:np\.\w+\()?([^,)}]*)")
# What is in code and markup, and hardly in a node's name.
_SYNTAX = re.compile(r"^[\[\]{}()<>=*|&:;/\\.-]{1,3}$|.[:;{(=]$|^[\[{<]\S*$(?<![\]}>])|^\w+=")
# A score or a p-value, which is no node.
_FRACTION = re.compile(r"-?0?[.,]\d+|[\d.,]+[eE]-\d+")
_MEASUREMENT = re.compile(r"-?\d+\.\d{8,}")
_SNIFFED_CHARACTERS = 65536
# Weights below this are taken for p-values or e-values, if a fifth of all are.
_TINY_WEIGHT = 1e-9
# SIF's second column has no more kinds of interaction than this, in a sample of rows.
_FEW_TYPES = 3
# With no more edges than this, it is no sign of a header that one stands apart.
_FEW_EDGES = 5
# With more nodes than this for each edge, the pieces of a graph are hardly more than pairs.
_NODES_PER_EDGE = 1.5
_NO_LABEL = GAPS | {"None"}
_BY_PLACE = {"source": [0], "target": [1], "weight": [2]}


def fit_edges(table: Table) -> Fit | None:
    """Return a table as an edge list, if its header names a source and a target."""
    names, below = table.names, table.sample
    roles = {role: places[:1] for role, places in assign_roles(EDGES, names).items()}
    if names[:2] == ["id", "parent"] and roles.get("weight") == [2] == [len(names) - 1]:
        roles["source"] = [0]
    if not {"source", "target"} <= roles.keys() or any(map(NUMBER.fullmatch, table.headings)):
        return None
    # "node1 node2" is an edge if the file has a node1, a node2 or a node3.
    source = names[roles["source"][0]]
    family = re.compile(rf"{re.escape(source[:-1])}(?:\d+|[a-z])")
    others = (cell for row in below if row != table.headings for cell in row)
    if re.search(r"[1a]$", source) and any(family.fullmatch(bare(cell)) for cell in others):
        return None
    has_third = len(names) == 2 or (len(names) == 3 and 2 in _numeric_columns(below))
    if has_third and sorted(roles["source"] + roles["target"]) == [0, 1]:
        roles["weight"] = [2]
    return Fit(table, EDGES, roles)


def looks_like_edges(text: Delimited) -> bool:
    """Tell whether the first rows are pairs, perhaps weighted, of names that recur or of codes."""
    rows = [row.cells for row in text.sample if row.cells[1:]]
    sources, targets = (Column([cells[place] for cells in rows]) for place in range(2))
    do_recur = not sources.values.isdisjoint(targets.values)
    is_alike = do_recur or (sources.has_codes and targets.has_codes)
    return is_alike and all(map(_could_be_edge, rows))


def read_edge_list(fit: Fit) -> Statements:
    """Read a table's rows as edges, and warn if the graph may not be what was meant."""
    table, roles = fit.table, fit.roles
    graph, comments = GraphBuilder(table.document), list[Row]()
    first, second, third = roles["source"][0], roles["target"][0], roles.get("weight", [None])[0]
    heading, lone = "" if third is None else bare(table.heading_of(third)), 0
    width = 3 if table.line or roles is _BY_PLACE else max(3, table.width)
    ends = (end for end in ("source", "target") if f"{end}_label" in roles)
    labelled = [(roles[end][0], roles[f"{end}_label"][0]) for end in ends]
    for line, cells in table.rows(graph.omissions, width, comments):
        source, target, weight = cells[first], cells[second], "" if third is None else cells[third]
        if source and target:
            graph.add_edge(
                line, source, target, _logarithm(weight) if heading == "evalue" else weight
            )
        elif source and not weight:
            graph.nodes.setdefault(source, "")
            lone += 1
        else:
            raise table.document.error(line, "this edge lacks one of its two nodes")
        for node, label in labelled:
            if cells[node] and cells[label] not in _NO_LABEL:
                graph.nodes[cells[node]] = cells[label]
    _count_commented_edges(graph, [row for row in comments if row.line != table.line])
    warn_of_lookalikes(table.document.name, graph.nodes, "nodes")
    if doubt := _doubt_weights(graph, heading) or _doubt_layout(fit, graph, lone):
        warn(f"{table.document.name}: {doubt}.")
    return graph.finish()


def _count_commented_edges(graph: GraphBuilder, comments: list[Row]) -> None:
    for line, cells in comments:
        # With no space after the mark, it may be a name such as a hashtag.
        is_row = cells[1:] and re.match(r"[#%]+\w", cells[0])
        if is_row and not graph.nodes.keys().isdisjoint(cells[:2]):
            kind = "lines that look like edges are comments, unless their first name is quoted"
            graph.omissions.add(line, kind, cells[0])


def fit_bare_edges(text: Delimited) -> Fit:
    """Take a text with no known header for an edge list, or raise unless it plainly is one."""
    document = text.document
    if text.sample and _ATTRIBUTES.search(text.data[:_SNIFFED_CHARACTERS].decode(errors="ignore")):
        text = replace(text, data=_ATTRIBUTES.sub(_weight_in, text.data.decode()).encode())
    wide = [row for row in text.sample if row.cells[1:]]
    if not wide:
        raise _list_error(text)
    _refuse_markup(text)
    if text.is_prose and not looks_like_edges(text) and (coded := text.by_leading_codes()):
        raise unclear(guess_header(coded))
    first, rest = Table(text, *wide[0]), [row.cells for row in wide[1:]]
    numeric, width, table = _numeric_columns(rest), len(first.headings), Table(text)
    # A header in unknown words shows by standing over numbers.
    is_over_numbers = (2 in numeric and width == 3) or (numeric[:2] == [0, 1] and width <= 3)
    is_worded = not any(map(_could_be_number, first.headings))
    is_apart = is_worded and set(first.headings).isdisjoint(chain(*rest))
    if is_worded and is_over_numbers:
        table = first
    elif is_apart and has_usual_heading(first):
        raise unclear(first)
    if (rest or width > 3) and 2 * sum(map(_could_be_edge, table.sample)) < len(table.sample):
        text = text if text.delimiter else text.by_leading_codes() or text
        raise unclear(first if is_apart and text is first.text else guess_header(text))
    if _are_lone_pairs(table):
        raise unclear(table)
    if table.line:
        warn(f"{document.name}: took line {first.line} for a header. Mark it with # to say so.")
    elif text.sample[0] < wide[0] and " " in text.sample[0].cells[0]:
        advice = "Mark a title with #"
        warn(f"{document.name}: took the text above line {first.line} for nodes. {advice}.")
    return Fit(table, EDGES, _BY_PLACE)


def _list_error(text: Delimited) -> SourceError:
    """Return the error for a text with one name in each line."""
    next(text.rows(), None)  # A quotation mark that is out of place is the better cause.
    if mostly(TERM_ID.search(row.cells[0]) for row in text.sample[1:] or text.sample):
        return unclear(guess_header(text))
    return text.document.error(
        None, "this is no ontology syntax that is known, nor a list of edges"
    )


def _refuse_markup(text: Delimited) -> None:
    """Raise if many of the nodes would be bits of code, unless this is a wider table."""
    odd = [(line, cell) for line, row in text.sample for cell in row[:2] if _SYNTAX.search(cell)]
    is_table = text.delimiter and all(len(row.cells) > 3 for row in text.sample)
    if 4 * len(dict(odd)) > len(text.sample) and not is_table:
        line, cell = odd[0]
        problem = f"this is no syntax that is known, nor plainly a list of edges: {cell!r} would"
        advice = (
            ". If it is one, give --columns source=1,target=2" if looks_like_edges(text) else ""
        )
        raise text.document.error(line, f"{problem} be a node{advice}")


def _are_lone_pairs(table: Table) -> bool:
    """Tell whether no name is in both columns and few recur, as with ids and their names."""
    sources, targets, count = set[str](), set[str](), 0
    for line, (source, *rest) in table.text.rows():
        if line > table.line and rest:
            sources.add(source)
            targets.add(rest[0])
            count += 1
            if source in targets or rest[0] in sources:
                return False
    one, other = Column([*sources]), Column([*targets])
    # Names that each have a number, such as a count, make only stars.
    are_numbers = 2 * sum(map(_could_be_number, targets)) > len(targets)
    has_one_each = are_numbers and count > _FEW_EDGES and 10 * len(sources) >= 9 * count
    are_scores = mostly(map(_FRACTION.fullmatch, targets))
    is_worded = 2 * sum(map(_could_be_number, sources)) < len(sources)
    if (has_one_each or are_scores) and is_worded:
        return True
    if 2 * sum(map(bool, map(_MEASUREMENT.fullmatch, targets))) > len(targets):
        return True
    # A few pairs of like names, or pairs with weights, are a graph all the same.
    are_unlike = (one.has_codes and other.has_names) or (one.has_names and other.has_codes)
    is_doubtful = (are_unlike and count > 1) or (count > _FEW_EDGES and table.width < 3)
    return is_doubtful and len(sources) + len(targets) > _NODES_PER_EDGE * count


def _could_be_edge(cells: list[str]) -> bool:
    return len(cells) <= 3 and all(map(_could_be_number, cells[2:]))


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


def _doubt_layout(fit: Fit, graph: GraphBuilder, lone: int) -> str | None:
    """Say why the rows may not be the edges that they were taken for, if they may not."""
    table, rows = fit.table, fit.table.sample
    if table.line:
        is_node = not graph.nodes.keys().isdisjoint(table.headings)
        return f"took line {table.line} for a header, though it names a node" if is_node else None
    if fit.roles is not _BY_PLACE or not rows:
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
