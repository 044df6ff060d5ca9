"""How true a grouping is to an ontology, judged from its links and not by the code that groups."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order
from sklearn.metrics import adjusted_mutual_info_score

import ontopart
from benchmarks.graphs import Labels
from ontopart._util.columns import positions
from ontopart.formats import read
from ontopart.model.ontology import Detail
from ontopart.model.rows import Kind
from ontopart.model.vocabulary import OBO

PHENOTYPIC_ABNORMALITY, BIOLOGICAL_PROCESS = OBO + "HP_0000118", OBO + "GO_0008150"
# A list has so many terms from below each of so many processes.
_PROCESSES, _TERMS_OF_EACH = 6, 12
_PART_OF = re.compile(r"(?i)(BFO_0000050|[#/_](is_?)?part_?of)$")


class Judge:
    """An ontology's partition and its hierarchy, with classes numbered as in the partition."""

    def __init__(self, path: Path) -> None:
        """Partition a file, and read its links by subclass and by part."""
        self.partition, ontology = ontopart.partition(path), read(path, detail=Detail.OUTLINE)
        self.ids: list[str] = self.partition.class_graph.ids.to_pylist()
        self._numbers = {id_: number for number, id_ in enumerate(self.ids)}
        is_upward = [
            form.kind == Kind.SUBCLASS
            or (form.restriction == "SOME" and bool(_PART_OF.search(form.property or "")))
            for form in ontology.links.forms
        ]
        links = ontology.links.take(np.array(is_upward)[ontology.links.form_of])
        numbers = positions(ontology.ids, self.partition.class_graph.ids)
        ends = numbers[np.stack((links.targets, links.sources))]
        ends, size = ends[:, (ends >= 0).all(axis=0)], len(self.ids)
        self._down = sparse.csr_array((np.ones(ends.shape[1]), tuple(ends)), (size, size))

    def below(self, id_: str) -> Labels:
        """Return a class, and then all that are below it."""
        return np.asarray(
            breadth_first_order(self._down, self._numbers[id_], return_predecessors=False)
        )

    def top_level(self) -> Labels:
        """Return the top-level topic of each class."""
        tops: list[int] = []
        for topic in self.partition.topics:
            tops.append(topic.id if topic.parent is None else tops[topic.parent])
        return np.asarray(np.array(tops)[self.partition.topics.columns["topic"]])

    def f_score(self) -> float:
        """Return the mean F of the top-level topics, weighted by size. One with no head has 0.

        F is 2 * (members at or below the head) / (members + all classes at or below the head).
        """
        scores = (size * 2 * held / (size + below) for size, held, below in self._top_counts())
        return sum(scores) / len(self.ids)

    def share_below_top_heads(self) -> float:
        """Return the share of all classes that are at or below their top-level topic's head."""
        return sum(held for _, held, _ in self._top_counts()) / len(self.ids)

    def _top_counts(self) -> Iterator[tuple[int, int, int]]:
        """Yield each headed topic's size, its members below its head, and all that are below."""
        tops = self.top_level()
        for topic in self.partition.topics.top:
            if topic.head:
                below = self.below(topic.head)
                yield topic.size, int(np.sum(tops[below] == topic.id)), below.size

    def agreement_with_organ_systems(self, labels: Labels) -> float:
        """Return the adjusted mutual information over HPO's classes that are in just one system."""
        counts, systems = np.zeros((2, len(self.ids)), int)
        for system in self._down[[self._numbers[PHENOTYPIC_ABNORMALITY]]].indices:
            members = self.below(self.ids[system])
            counts[members] += 1
            systems[members] = system
        return float(adjusted_mutual_info_score(systems[counts == 1], labels[counts == 1]))

    def term_lists(self, seed: int) -> Iterator[list[str]]:
        """Yield lists of twelve terms from below each of six GO processes that share none."""
        rng, processes = np.random.default_rng(seed), self.below(BIOLOGICAL_PROCESS)
        while True:
            taken, terms = set[int](), list[str]()
            while len(terms) < _PROCESSES * _TERMS_OF_EACH:
                below = self.below(self.ids[rng.choice(processes)])[1:]
                if 30 <= below.size <= 1000 and taken.isdisjoint(below.tolist()):
                    taken.update(below.tolist())
                    terms += (
                        self.ids[term] for term in rng.choice(below, _TERMS_OF_EACH, replace=False)
                    )
            yield terms


def agreement_with_six_processes(themes: ontopart.Topics, terms: list[str]) -> float:
    """Return the adjusted mutual information of a list's themes and its processes."""
    found = [themes.path(term)[0].id for term in terms]
    return float(adjusted_mutual_info_score(np.repeat(range(_PROCESSES), _TERMS_OF_EACH), found))
