"""The Cypher that ontopart runs, one file a query under queries/, and the plugin's source."""

import re
from functools import cache
from importlib.resources import files

_INCLUDE = re.compile(r"^// include (\S+)$", re.MULTILINE)


@cache
def query(name: str) -> str:
    """The text of a query, by its path under queries/ without the suffix.

    A line `// include NAME` stands for that file, so that queries can share their first clauses.
    """
    text = files(__name__).joinpath("queries", *f"{name}.cypher".split("/")).read_text("utf-8")
    return _INCLUDE.sub(lambda line: query(line[1]).rstrip(), text)
