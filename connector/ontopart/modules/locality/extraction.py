"""An ontology's logical axioms, indexed once for the modules of any number of signatures."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from ontopart.formats.originals import Triple
from ontopart.formats.owl.rdf_mapping import TYPE, owl
from ontopart.modules.locality.conditions import Condition, awaited
from ontopart.modules.locality.rules import Nodes, Rules

_ANNOTATED = [owl(f"annotated{part}") for part in ("Source", "Property", "Target")]
_SAME_OR_NOT = owl("sameAs"), owl("differentFrom")
# Stands for the start, in place of a term that an axiom waits for.
_START = ""
Waiting = Mapping[str, list[int]]


class Locality:
    """The logical axioms among some triples, each with the condition on which a module needs it."""

    def __init__(self, triples: Sequence[Triple]) -> None:
        """Find the axioms, and index them by the terms that they wait for."""
        self._nodes: Nodes = {}
        for subject, key, other in triples:
            self._nodes.setdefault(subject, {}).setdefault(key, []).append(other)
        self._bottom_rules = Rules(self._nodes, is_top=False)
        self._heads: list[Triple] = []
        """The triple of each axiom from which all its others are reached."""
        self._bottom: list[Condition] = []
        self._of_individuals = defaultdict[str, list[Triple]](list)
        # Annotations with a text are most of the triples, and none of them is an axiom.
        candidates = (
            (subject, key, other)
            for subject, key, other in triples
            if not other.startswith('"') or self._is_data_property(key)
        )
        for triple in dict.fromkeys(candidates):
            _, key, other = triple
            if (condition := self._condition(self._bottom_rules, triple)) is not False:
                self._heads.append(triple)
                self._bottom.append(condition)
            elif key in _SAME_OR_NOT or (key, other) == (TYPE, owl("AllDifferent")):
                for term in self._signature(triple):
                    self._of_individuals[term].append(triple)
        self._signatures = list(map(self._signature, self._heads))
        self._waiting = _index_by_term(self._bottom, range(len(self._heads)))

    def module(self, seeds: Iterable[str], *, is_star: bool) -> tuple[list[Triple], set[str]]:
        """Return the first triple of each axiom of a module, and the terms that those use."""
        seeds = list(seeds)
        found, signature = self._extract(seeds, self._bottom, self._waiting)
        size_before = -1
        while is_star and len(found) != size_before:
            size_before = len(found)
            for conditions in (self._top, self._bottom):
                found, signature = self._extract(
                    seeds, conditions, _index_by_term(conditions, found)
                )
        others = (head for term in signature for head in self._of_individuals.get(term, ()))
        return [*map(self._heads.__getitem__, sorted(found)), *sorted(set(others))], signature

    def triples_of(self, head: Triple) -> Iterator[Triple]:
        """Yield all the triples of the axiom that begins with `head`."""
        yield head
        subject, key, other = head
        waiting = [node for node in (subject, other) if node[0] == "_"]
        if key == owl("onProperty") and subject[0] == "<":
            waiting.append(subject)
        seen = set(waiting)
        for node in waiting:
            for key, others in self._nodes.get(node, {}).items():
                for other in others:
                    yield node, key, other
                    if other[0] == "_" and other not in seen:
                        seen.add(other)
                        waiting.append(other)

    @cached_property
    def _top(self) -> list[Condition]:
        rules = Rules(self._nodes, is_top=True)
        return [self._condition(rules, head) for head in self._heads]

    def _extract(
        self, seeds: list[str], conditions: list[Condition], first: Waiting
    ) -> tuple[set[int], set[str]]:
        """Return the axioms that the seeds make non-local, and the signature that those give.

        An axiom is looked at only when a term that it waits for joins the signature.
        """
        found, signature, later = set[int](), set(seeds), defaultdict[str, list[int]](list)
        arrivals = [_START, *signature]
        for term in arrivals:
            for axiom in (*first.get(term, ()), *later.pop(term, ())):
                if axiom in found:
                    continue
                if (terms := awaited(conditions[axiom], signature)) is None:
                    found.add(axiom)
                    new = self._signatures[axiom] - signature
                    arrivals += new
                    signature |= new
                for other in terms or ():
                    if axiom not in later[other][-1:]:
                        later[other].append(axiom)
        return found, signature

    def _condition(self, rules: Rules, head: Triple) -> Condition:
        return rules.non_local(*self._stated(head))

    def _stated(self, head: Triple) -> Triple:
        """Return the triple that a node of annotations is about. Any other triple stays."""
        said = self._nodes[head[0]]
        if head[1:] == (TYPE, owl("Axiom")) and all(key in said for key in _ANNOTATED):
            subject, key, other = (said[key][0] for key in _ANNOTATED)
            return subject, key, other
        return head

    def _signature(self, head: Triple) -> frozenset[str]:
        triples = self.triples_of(self._stated(head))
        return frozenset(term for triple in triples for term in triple if term[0] == "<")

    def _is_data_property(self, key: str) -> bool:
        return owl("DatatypeProperty") in self._nodes.get(key, {}).get(TYPE, ())


def _index_by_term(conditions: list[Condition], axioms: Iterable[int]) -> Waiting:
    found = defaultdict(list)
    for axiom in axioms:
        terms = awaited(conditions[axiom], ())
        for term in [_START] if terms is None else set(terms):
            found[term].append(axiom)
    return found
