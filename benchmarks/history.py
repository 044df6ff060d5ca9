"""Releases of an OBO ontology, made up from its latest: ids are given out in order of age."""

import gzip
import random
import re
from collections.abc import Iterator
from pathlib import Path

_LINK = re.compile(r"(?m)^(?:is_a:|relationship: \S+|intersection_of:(?: [^\s:]+)?) (\S+:\S+).*\n")
_PARENT = re.compile(r"(?m)^is_a: (\S+).*\n")


class History:
    def __init__(self, path: Path, seed: int = 0) -> None:
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        self._header, *stanzas = re.split(r"(?m)^(?=\[\w+\]$)", data.decode())
        self._typedefs = "".join(own for own in stanzas if not own.startswith("[Term]"))
        terms = (
            own for own in stanzas if own.startswith("[Term]") and "is_obsolete: true" not in own
        )
        self._texts = {re.findall(r"(?m)^id: (\S+)", own)[0]: own.rstrip() + "\n" for own in terms}
        self._parents = {id_: _PARENT.findall(text) for id_, text in self._texts.items()}
        self._by_age = sorted(self._texts, key=lambda id_: (len(id_), id_))
        self._random = random.Random(seed)

    def releases(self, count: int, growth: float) -> Iterator[str]:
        """A first one and so many more. Each adds that share of the latest's classes.

        It also moves a tenth as many to another parent, and makes a tenth as many obsolete.
        """
        step, obsolete = round(growth * len(self._by_age)), set[str]()
        for left in reversed(range(count + 1)):
            present = self._by_age[: len(self._by_age) - left * step]
            yield self._text(present, obsolete)
            below = [id_ for id_ in present if self._parents[id_] and id_ not in obsolete]
            chosen = self._random.sample(below, 2 * (step // 10))
            obsolete.update(chosen[::2])
            for id_ in chosen[1::2]:
                self._move(id_, below)

    def with_leaves(self, count: int) -> str:
        """The latest, with new leaves below classes that are picked at random."""
        parents = enumerate(self._random.sample(self._by_age, count))
        leaves = (f"[Term]\nid: NEW:{n}\nname: new leaf {n}\nis_a: {p}\n\n" for n, p in parents)
        return self._text(self._by_age, set()) + "".join(leaves)

    def _move(self, id_: str, candidates: list[str]) -> None:
        if id_ not in self._ancestors(parent := self._random.choice(candidates)):
            self._parents[id_] = [parent]

    def _ancestors(self, id_: str) -> set[str]:
        found = [id_]
        for own in found:
            found += (parent for parent in self._parents.get(own, ()) if parent not in found)
        return set(found)

    def _text(self, present: list[str], obsolete: set[str]) -> str:
        live = set(present) - obsolete

        def parents(id_: str) -> Iterator[str]:
            for parent in self._parents[id_]:
                yield from (
                    [parent] if parent in live or parent not in self._texts else parents(parent)
                )

        def stanza(id_: str) -> str:
            text = _PARENT.sub("", self._texts[id_])
            if id_ in obsolete:
                return _LINK.sub("", text) + "is_obsolete: true\n\n"
            text = _LINK.sub(lambda link: link[0] * (link[1] in live), text)
            return text + "".join(f"is_a: {own}\n" for own in dict.fromkeys(parents(id_))) + "\n"

        return self._header + "".join(map(stanza, present)) + self._typedefs + "\n"
