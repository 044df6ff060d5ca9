"""The parts of Manchester syntax that horned-owl does not parse, spelt in ways that it does.

What has no other spelling gets a placeholder, which `restore` takes out of the axioms again.
"""

import re
from collections.abc import Iterator

from ontopart.formats.owl.functional import Tree

_PLACEHOLDER = "<urn:ontopart:manchester:"
_ABOVE = f"{_PLACEHOLDER}above>"
_NEEDED = re.compile(r"\b(?:that|onlysome)\b|HasKey:|SuperClassOf:|Rule:")
_TOKEN = re.compile(
    r"""#[^\n]*|("(?:[^"\\]++|\\.)*+"(?:@[\w-]+|\^\^(?:<[^<>\s]*>|[\w:]+))?"""
    r"""|<[^<>\s]+>|[()\[\]{},]|[^\s()\[\]{},"]+)""",
    re.DOTALL,
)
_SECTION = re.compile(r"(?!Annotations:)[A-Z][A-Za-z]+:")


def respell(text: str) -> str:
    """Rewrite a text for horned-owl, with every line where it was."""
    if not _NEEDED.search(text):
        return text
    tokens = [token for token in _TOKEN.finditer(text) if token[1]]
    words = [token[0] for token in tokens]
    new = ["and" if word == "that" else word for word in words]
    # From the end, so that an expression inside another is respelt first.
    for at in reversed(range(1, len(words))):
        if words[at : at + 2] == ["onlysome", "["]:
            _expand_only_some(words, new, at)
    additions, section = list[str](), ""
    for at, word in enumerate(words):
        section = word if _SECTION.fullmatch(word) else section
        if word == "SuperClassOf:":
            _turn_superclasses(words, new, at)
        elif word == "HasKey:":
            _separate_keys(words, new, at)
        elif section == "Rule:" and word == "[":
            additions.append(_name_data_range(words, new, at))
    ends = [0, *(token.end() for token in tokens)]
    gaps = (text[end : token.start()] for end, token in zip(ends, tokens, strict=False))
    return "".join([*map(str.__add__, gaps, new), *additions])


def _turn_superclasses(words: list[str], new: list[str], at: int) -> None:
    """Spell `SuperClassOf: B` as a SubClassOf with a placeholder, which `restore` turns round."""
    new[at] = "SubClassOf:"
    for start, end in _items(words, at + 1):
        new[start] = f"{_ABOVE} some ({new[start]}"
        new[end - 1] += ")"


def _separate_keys(words: list[str], new: list[str], at: int) -> None:
    """Put commas between the properties of a key."""
    for start, end in _items(words, at + 1):
        for place in range(start + 1, end):
            if words[place - 1] not in ("inverse", "(") and words[place] != ")":
                new[place - 1] += ","


def _name_data_range(words: list[str], new: list[str], at: int) -> str:
    """Give a rule's restricted datatype a name, and return the frame that defines it, if any."""
    end, name = _closing(words, at) + 1, f"{_PLACEHOLDER}{at}>"
    if words[end : end + 1] != ["("]:
        return ""
    frame = f" Datatype: {name} EquivalentTo: {' '.join(new[at - 1 : end])}"
    new[at - 1 : end] = [name] + [""] * (end - at)
    return frame


def _expand_only_some(words: list[str], new: list[str], at: int) -> None:
    """Spell `p onlysome [A, B]` as `p some A and p some B and p only (A or B)`."""
    end, relation = _closing(words, at + 1), words[at - 1]
    fillers = [f"({' '.join(new[start:stop])})" for start, stop in _items(words, at + 2)]
    parts = [
        *(f"({relation} some {filler})" for filler in fillers),
        f"({relation} only ({' or '.join(fillers)}))",
    ]
    new[at - 1 : end + 1] = [f"({' and '.join(parts)})"] + [""] * (len(words[at : end + 1]))


def _closing(words: list[str], at: int) -> int:
    """Return where the bracket that opens at a place closes, or else the end."""
    depth = 0
    for place in range(at, len(words)):
        depth += (words[place] in "([{") - (words[place] in ")]}")
        if not depth:
            return place
    return len(words)


def _items(words: list[str], at: int) -> Iterator[tuple[int, int]]:
    """Yield where each item of a list starts and ends, without its annotations."""
    while True:
        if words[at : at + 1] == ["Annotations:"]:
            at += 3
            while words[at : at + 1] == [","]:
                at += 3
        start = at
        while at < len(words) and words[at] not in ",)]}" and not _SECTION.fullmatch(words[at]):
            if words[at] == "Annotations:":
                break
            at = (_closing(words, at) if words[at] in "([{" else at) + 1
        if start < (end := min(at, len(words))):
            yield start, end
        if words[at : at + 1] != [","]:
            return
        at += 1


def restore(ontology: Tree) -> Tree:
    """Take the placeholders that `respell` put in out of an ontology's axioms."""

    def is_placeholder(part: object) -> bool:
        return isinstance(part, str) and part.startswith(_PLACEHOLDER)

    def restore_in_rule(tree: Tree | str) -> Tree | str:
        if isinstance(tree, str):
            return ranges.get(tree, tree)
        name, *parts = tree
        if name == "ClassAtom" and is_placeholder(parts[0]):
            name = "DataRangeAtom"
        return name, *map(restore_in_rule, parts)

    definitions = (tree for tree in ontology if tree[0] == "DatatypeDefinition")
    ranges: dict[str, Tree] = {tree[1]: tree[2] for tree in definitions if is_placeholder(tree[1])}
    kept: list[Tree | str] = []
    for axiom in ontology:
        if axiom[0] == "SubClassOf" and axiom[-1][:2] == ("ObjectSomeValuesFrom", _ABOVE):
            *name_and_notes, superclass, (_, _, subclass) = axiom
            kept.append((*name_and_notes, subclass, superclass))
        elif axiom[0] == "DLSafeRule":
            kept.append(restore_in_rule(axiom))
        elif not (
            axiom[0] in ("DatatypeDefinition", "Declaration") and _PLACEHOLDER in str(axiom[1])
        ):
            kept.append(axiom)
    return tuple(kept)
