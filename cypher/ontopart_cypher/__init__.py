"""The Cypher that ontopart runs: one file a query, under queries/."""

from functools import cache
from importlib.resources import files


@cache
def query(name: str) -> str:
    """The text of a query, by its path under queries/ without the suffix."""
    return files(__name__).joinpath("queries", *f"{name}.cypher".split("/")).read_text("utf-8")
