"""Axioms as trees that follow OWL's functional syntax, and that syntax as text."""

import json
import re
from collections.abc import Iterator
from itertools import count
from typing import Any, TypeAlias

from pyoxigraph import Literal

from ontopart.formats.owl.rdf import escape_iri
from ontopart.model.vocabulary import STANDARD_PREFIXES

# A constructor's name and then its arguments: trees, numbers, and terms as N-Triples spells them.
Tree: TypeAlias = tuple[Any, ...]

_TOKEN = re.compile(
    r"""(?P<name>\w*)\s*\(|(?P<end>\))|"(?P<text>(?:[^"\\]++|\\.)*+)"(?P<tag>@[\w-]+|\^\^)?"""
    r"""|(?P<term><[^>]*>|[^\s()"<=#][^\s()"<=]*)|#.*?$""",
    re.DOTALL | re.MULTILINE,
)
_blank_numbers = count()


def parse_ontology(text: str) -> Tree:
    """The Ontology in a text that is known to be well formed."""
    prefixes, open_, blanks = dict(STANDARD_PREFIXES), [list[Any]()], dict[str, str]()
    is_datatype = False

    def term(word: str) -> str:
        if word[0] == "<":
            return f"<{escape_iri(word[1:-1])}>"
        prefix, colon, local = word.partition(":")
        if prefix == "_":
            return blanks.setdefault(word, f"_:i{next(_blank_numbers)}")
        is_iri = colon and open_[-1][:1] != ["Prefix"]
        return f"<{escape_iri(prefixes.get(prefix, prefix + colon) + local)}>" if is_iri else word

    for token in _TOKEN.finditer(text):
        if token["term"] and is_datatype:
            open_[-1][-1] += term(token["term"])
        elif token["term"]:
            open_[-1].append(term(token["term"]))
        elif token["text"] is not None:
            value = re.sub(r'\\(["\\])', r"\1", token["text"])
            open_[-1].append(str(Literal(value)) + (token["tag"] or ""))
        elif token["name"] is not None:
            open_.append([token["name"]])
        elif token["end"]:
            if (done := tuple(open_.pop()))[0] == "Prefix":
                prefixes[done[1][:-1]] = done[2][1:-1]
            open_[-1].append(done)
        is_datatype = token["tag"] == "^^"
    return tuple(next(tree for tree in open_[0] if tree[0] == "Ontology"))


def as_text(tree: Tree | str) -> str:
    if not isinstance(tree, str):
        return f"{tree[0]}({' '.join(map(as_text, tree[1:]))})"
    if tree[0] != '"':
        return tree
    value, end = json.JSONDecoder().raw_decode(tree)
    return '"' + re.sub(r'["\\]', r"\\\g<0>", value) + '"' + tree[end:]


def axioms_in(ontology: Tree) -> Iterator[Tree]:
    trees = (own for own in ontology[1:] if not isinstance(own, str))
    return (own for own in trees if own[0] not in ("Import", "Annotation"))
