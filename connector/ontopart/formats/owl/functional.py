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
    """Return the Ontology in a text that is known to be well formed."""
    prefixes, blanks = dict(STANDARD_PREFIXES), dict[str, str]()
    # The constructors whose brackets are open, each as its name and its arguments so far.
    unclosed: list[list[Any]] = [[]]
    is_datatype = False
    for token in _TOKEN.finditer(text):
        current = unclosed[-1]
        if word := token["term"]:
            is_prefix_name = current[:1] == ["Prefix"] and not word.startswith("<")
            term = word if is_prefix_name else _spell_term(word, prefixes, blanks)
            current.append(current.pop() + term if is_datatype else term)
        elif token["text"] is not None:
            value = re.sub(r'\\(["\\])', r"\1", token["text"])
            current.append(str(Literal(value)) + (token["tag"] or ""))
        elif token["name"] is not None:
            unclosed.append([token["name"]])
        elif token["end"]:
            closed = tuple(unclosed.pop())
            if closed[0] == "Prefix":
                _, name, iri = closed
                prefixes[name.removesuffix(":")] = iri[1:-1]
            unclosed[-1].append(closed)
        is_datatype = token["tag"] == "^^"
    return tuple(next(tree for tree in unclosed[0] if tree[0] == "Ontology"))


def _spell_term(word: str, prefixes: dict[str, str], blanks: dict[str, str]) -> str:
    """Spell an IRI or a blank node as N-Triples does. A number stays as it is."""
    if word.startswith("<"):
        return f"<{escape_iri(word[1:-1])}>"
    prefix, colon, local = word.partition(":")
    if prefix == "_":
        return blanks.setdefault(word, f"_:i{next(_blank_numbers)}")
    return f"<{escape_iri(prefixes.get(prefix, prefix + colon) + local)}>" if colon else word


def as_text(tree: Tree | str) -> str:
    """Write a tree in functional syntax."""
    if not isinstance(tree, str):
        return f"{tree[0]}({' '.join(map(as_text, tree[1:]))})"
    if tree[0] != '"':
        return tree
    value, end = json.JSONDecoder().raw_decode(tree)
    return '"' + re.sub(r'["\\]', r"\\\g<0>", value) + '"' + tree[end:]


def axioms_in(ontology: Tree) -> Iterator[Tree]:
    """Return an ontology's axioms, without its IRIs, imports and annotations."""
    trees = (part for part in ontology[1:] if not isinstance(part, str))
    return (part for part in trees if part[0] not in ("Import", "Annotation"))
