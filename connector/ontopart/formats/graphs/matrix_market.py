"""Matrix Market files."""

import io
import re

import numpy as np

from ontopart.errors import describe_bad_weight
from ontopart.formats.graphs.builder import MOST_NODES
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements


def read_matrix_market(document: Document) -> Statements:
    """Read a square matrix as a graph whose nodes are named by their row, from 1."""
    from scipy import io as scipy_io
    from scipy import sparse

    data = document.data.rstrip() + b"\n"
    try:
        rows, columns, entries, _, field, _ = scipy_io.mminfo(io.BytesIO(data))
        if rows != columns or field == "complex":
            raise ValueError(
                f"a graph needs a square, real matrix, not {rows} by {columns} {field}"
            )
        if rows > MOST_NODES or entries > len(data):
            raise ValueError(f"it announces {rows:,} rows and {entries:,} entries, far too many")
        matrix = sparse.coo_array(scipy_io.mmread(io.BytesIO(data)))
    except (ValueError, OverflowError) as error:
        placed = re.fullmatch(r"Line (\d+): (.*)", str(error))
        line, problem = (int(placed[1]), placed[2]) if placed else (None, str(error))
        raise document.error(line, problem) from None
    sources, targets = (list(map(str, (end + 1).tolist())) for end in matrix.coords)
    is_bad = ~np.isfinite(matrix.data) | (matrix.data < 0)
    if is_bad.any():
        at = is_bad.argmax()
        raise document.error(
            None, describe_bad_weight(sources[at], targets[at], str(matrix.data[at]))
        )
    return Statements.of_graph(map(str, range(1, rows + 1)), sources, targets, matrix.data)
