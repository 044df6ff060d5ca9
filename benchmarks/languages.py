"""Matching across languages on MultiFarm. The model needs the extra for embeddings."""

import statistics
import warnings
from functools import partial
from importlib.util import find_spec

from benchmarks.common import header, row, share
from benchmarks.matching_tasks import MODEL, f_measure, multifarm, ours, totals
from ontopart import OntopartWarning

LANGUAGES = {"German": "de", "French": "fr", "Chinese": "cn"}


def main(_: int) -> None:
    """Print the F-measure and the recall of the candidates, without the model and with it."""
    if not find_spec("sentence_transformers"):
        print("Run this with `uv run --extra embeddings`.")
        return
    header("English and", "F", "With the model", "In the candidates", "With the model")
    rows = []
    for name, language in LANGUAGES.items():
        with warnings.catch_warnings(action="ignore", category=OntopartWarning):
            both = [
                totals(multifarm(language), each) for each in (ours, partial(ours, model=MODEL))
            ]
        rows.append([*map(f_measure, both), *(each["listed"] / each["expected"] for each in both)])
        row(name, *map(share, rows[-1]))
    row("Mean", *(share(statistics.mean(column)) for column in zip(*rows, strict=True)))
