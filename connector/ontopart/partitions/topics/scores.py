"""The scores in a table of terms, such as the p-values of an enrichment result."""

import numpy as np

from flowcluster import OptionError
from flowcluster.arrays import Floats
from ontopart.errors import SourceError, warn
from ontopart.formats.tables.delimited import NUMBER, bare
from ontopart.formats.tables.terms import TermTable

_ABSENT = ("", "na", "nan", "null", "none", "n/a", "-")
_INFINITE = ("inf", "-inf", "+inf")


def find_score_column(table: TermTable, heading: str) -> str:
    """Return the heading of the column that a user means, whatever its case and punctuation."""
    fitting = [name for name in table.others if name == heading]
    fitting += (name for name in table.others if bare(name) == bare(heading))
    if not fitting:
        held = f"one of {', '.join(table.others)}" if table.others else "a column beside the terms"
        raise OptionError("score", f"must be {held}, not {heading!r}")
    return fitting[0]


def read_merits(table: TermTable, heading: str) -> Floats:
    """Return a number for each row, which is higher the better its score.

    Lower scores are better if all lie between 0 and 1, as p-values do.
    """
    scores = np.array([_parse(table.source, heading, cell) for cell in table.others[heading]])
    is_absent = np.isnan(scores)
    if is_absent.all():
        raise SourceError.at(table.source, None, f"its column {heading!r} holds no number")
    if is_absent.any():
        warn(f"{table.source}: rows with no {heading} count as the worst: {is_absent.sum():,}.")
    are_probabilities = np.nanmin(scores) >= 0 and np.nanmax(scores) <= 1
    return np.where(is_absent, -np.inf, -scores if are_probabilities else scores)


def _parse(source: str, heading: str, cell: str) -> float:
    # topGO writes "< 1e-30", and a spreadsheet may have a decimal comma.
    text = cell.lstrip("<>= ").lower()
    if text in _ABSENT:
        return np.nan
    if not (NUMBER.fullmatch(text) or text in _INFINITE):
        raise SourceError.at(source, None, f"its column {heading!r} holds {cell[:80]!r}, no number")
    return float(text.replace(",", "."))
