"""The parts of Manchester syntax that horned-owl does not parse, spelt in ways that it does.

What has no other spelling gets a placeholder, which `restored` takes out of the axioms again.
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


def respelt(text: str) -> str:
    """With every line where it was."""
    if not _NEEDED.search(text):
        return text
    tokens = [token for token in _TOKEN.finditer(text) if token[1]]
    words, additions, section = [token[0] for token in tokens], list[str](), ""
    new = words.copy()
    # From the end, so that an expression inside another is respelt first.
    for at in reversed(range(len(words))):
        if words[at] == "that":
            new[at] = "and"
        elif words[at] == "onlysome" and at and words[at + 1 : at + 2] == ["["]:
            _only_some(words, new, at)
    for at, word in enumerate(words):
        section = word if _SECTION.fullmatch(word) else section
        if word == "SuperClassOf:":
            new[at] = "SubClassOf:"
            for start, end in _items(words, at + 1):
                new[start] = f"{_ABOVE} some ({new[start]}"
                new[end - 1] += ")"
        elif word == "HasKey:":
            for start, end in _items(words, at + 1):
                for place in range(start + 1, end):
                    if words[place - 1] not in ("inverse", "(") and words[place] != ")":
                        new[place - 1] += ","
        elif section == "Rule:" and word == "[":
            end, name = _closing(words, at) + 1, f"{_PLACEHOLDER}{at}>"
            if words[end : end + 1] == ["("]:
                additions.append(f" Datatype: {name} EquivalentTo: {' '.join(new[at - 1 : end])}")
                new[at - 1 : end] = [name] + [""] * (end - at)
    ends = [0, *(token.end() for token in tokens)]
    parts = (text[end : t.start()] + word for end, t, word in zip(ends, tokens, new, strict=False))
    return "".join([*parts, *additions])


def _only_some(words: list[str], new: list[str], at: int) -> None:
    """`p onlysome [A, B]` is short for `p some A and p some B and p only (A or B)`."""
    end, on = _closing(words, at + 1), words[at - 1]
    fillers = [f"({' '.join(new[start:stop])})" for start, stop in _items(words, at + 2)]
    parts = [*(f"({on} some {own})" for own in fillers), f"({on} only ({' or '.join(fillers)}))"]
    new[at - 1 : end + 1] = [f"({' and '.join(parts)})"] + [""] * (len(words[at : end + 1]))


def _closing(words: list[str], at: int) -> int:
    """Where the bracket that opens there closes, or the end."""
    depth = 0
    for place in range(at, len(words)):
        depth += (words[place] in "([{") - (words[place] in ")]}")
        if not depth:
            return place
    return len(words)


def _items(words: list[str], at: int) -> Iterator[tuple[int, int]]:
    """Where each item of the list that begins there starts and ends, without its annotations."""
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


def restored(ontology: Tree) -> Tree:
    def is_placeholder(own: object) -> bool:
        return isinstance(own, str) and own.startswith(_PLACEHOLDER)

    def in_rule(own: Tree | str) -> Tree | str:
        if isinstance(own, str):
            return own
        if own[0] == "ClassAtom" and is_placeholder(own[1]):
            return "DataRangeAtom", ranges[own[1]], own[2]
        return own[0], *(
            ranges[part] if is_placeholder(part) else in_rule(part) for part in own[1:]
        )

    trees = [own for own in ontology if not isinstance(own, str)]
    ranges = {t[1]: t[2] for t in trees if t[0] == "DatatypeDefinition" and is_placeholder(t[1])}
    kept = []
    for own in ontology:
        if own[0] == "SubClassOf" and own[-1][:2] == ("ObjectSomeValuesFrom", _ABOVE):
            own = (*own[:-2], own[-1][2], own[-2])
        elif own[0] == "DLSafeRule":
            own = in_rule(own)
        elif own[0] in ("DatatypeDefinition", "Declaration") and _PLACEHOLDER in str(own[1]):
            continue
        kept.append(own)
    return tuple(kept)
