"""The Cypher that ontopart runs, and the plugin's source.

Each file under queries/ holds the queries on one subject. A line `// name: whole` in nodes.cypher
starts the query "nodes/whole". One whose name begins with "_" is only a part of others. A part of
KIND comes from imported.cypher or adopted.cypher, whichever the ontology is.
"""

import re
from functools import cache
from importlib.resources import files

_NAME = re.compile(r"^// name: (\w+)\n", re.MULTILINE)
_INCLUDE = re.compile(r"^// include (\S+)$", re.MULTILINE)
KINDS = ("imported", "adopted")


@cache
def query(name: str, kind: str = "imported") -> str:
    """Return the text of a query, with each line `// include NAME` replaced by that part."""
    subject, _, local_name = name.partition("/")
    text = _read_queries(kind if subject == "KIND" else subject)[local_name]
    return _INCLUDE.sub(lambda line: query(line[1], kind).rstrip(), text)


def query_names(subject: str) -> list[str]:
    """Return the names of the whole queries on a subject."""
    return [f"{subject}/{name}" for name in _read_queries(subject) if not name.startswith("_")]


@cache
def _read_queries(subject: str) -> dict[str, str]:
    text = files(__name__).joinpath("queries", f"{subject}.cypher").read_text("utf-8")
    _heading, *names_and_texts = _NAME.split(text)
    names, texts = names_and_texts[::2], names_and_texts[1::2]
    return {name: text.rstrip() + "\n" for name, text in zip(names, texts, strict=True)}
