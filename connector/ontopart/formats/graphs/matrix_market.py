"""Matrix Market files."""

import io
import re

import numpy as np

from ontopart.errors import bad_weight
from ontopart.formats.graphs.builder import MOST_NODES
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements


def read_matrix_market(document: Document) -> Statements:
    """Nodes are named by their row, from 1."""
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
    ends = [list(map(str, (end + 1).tolist())) for end in matrix.coords]
    for at in np.flatnonzero(~np.isfinite(matrix.data) | (matrix.data < 0)):
        raise document.error(None, bad_weight(ends[0][at], ends[1][at], str(matrix.data[at])))
    return Statements.of_graph(map(str, range(1, rows + 1)), ends[0], ends[1], matrix.data)
