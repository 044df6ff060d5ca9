"""Releases of an OBO ontology, made up from its latest: ids are given out in order of age."""

import gzip
import random
import re
from collections.abc import Iterator
from pathlib import Path

from flowcluster.hierarchy.ancestry import reachable

_LINK = re.compile(r"(?m)^(?:is_a:|relationship: \S+|intersection_of:(?: [^\s:]+)?) (\S+:\S+).*\n")
_PARENT = re.compile(r"(?m)^is_a: (\S+).*\n")


class History:
    """The terms of one release, from which earlier and later ones are made."""

    def __init__(self, path: Path, seed: int = 0) -> None:
        """Read the latest release."""
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        self._header, *stanzas = re.split(r"(?m)^(?=\[\w+\]$)", data.decode())
        self._typedefs = "".join(stanza for stanza in stanzas if not stanza.startswith("[Term]"))
        terms = (
            stanza
            for stanza in stanzas
            if stanza.startswith("[Term]") and "is_obsolete: true" not in stanza
        )
        self._texts = {
            re.findall(r"(?m)^id: (\S+)", stanza)[0]: stanza.rstrip() + "\n" for stanza in terms
        }
        self._parents = {id_: _PARENT.findall(text) for id_, text in self._texts.items()}
        self._by_age = sorted(self._texts, key=lambda id_: (len(id_), id_))
        self._random = random.Random(seed)

    def releases(self, count: int, growth: float) -> Iterator[str]:
        """Yield a first release and so many more, each adding that share of the latest's classes.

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
        """Return the latest release, with new leaves below classes that are picked at random."""
        parents = enumerate(self._random.sample(self._by_age, count))
        leaves = (
            f"[Term]\nid: NEW:{n}\nname: new leaf {n}\nis_a: {parent}\n\n" for n, parent in parents
        )
        return self._text(self._by_age, set()) + "".join(leaves)

    def _move(self, id_: str, candidates: list[str]) -> None:
        if id_ not in self._ancestors(parent := self._random.choice(candidates)):
            self._parents[id_] = [parent]

    def _ancestors(self, id_: str) -> set[str]:
        return reachable([id_], lambda child: self._parents.get(child, ()))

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
            text = _LINK.sub(lambda link: link[0] if link[1] in live else "", text)
            return (
                text + "".join(f"is_a: {parent}\n" for parent in dict.fromkeys(parents(id_))) + "\n"
            )

        return self._header + "".join(map(stanza, present)) + self._typedefs + "\n"
