"""Class expressions as triples spell them. Nothing here recurses, and cycles end."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from ontopart.formats.owl import terms
from ontopart.formats.owl.terms import is_named
from ontopart.formats.owl.triples import TripleIndex
from ontopart.model.rows import Text

# So many digits may not fit Neo4j's integers.
_TOO_MANY_DIGITS = 19


class Restriction(NamedTuple):
    """An owl:Restriction, with its type as `Link.restriction` spells it."""

    property: str | None
    filler: str
    type: str
    cardinality: int | None
    is_inverse: bool


class Expressions:
    """The class expressions of an ontology, by the nodes that stand for them."""

    def __init__(self, triples: TripleIndex, classes: Container[str]) -> None:
        """Index the triples. `classes` need hold only those that are the value of owl:hasValue."""
        self._classes = classes

        def nodes(predicate: str) -> dict[str, str]:
            return dict(triples[predicate].node_pairs())

        self._first, self._rest = nodes(terms.FIRST), nodes(terms.REST)
        self._inverses, self._properties = nodes(terms.INVERSE), nodes(terms.ON_PROPERTY)
        self.intersections, self.unions = nodes(terms.INTERSECTION), nodes(terms.UNION)
        self.complements = nodes(terms.COMPLEMENT)
        self._fillers: dict[str, tuple[str, str, int | None]] = {
            node: (filler, name, None)
            for predicate, name in terms.FILLERS.items()
            for node, filler in nodes(predicate).items()
        }
        qualifiers = nodes(terms.ON_CLASS)
        for predicate, name in terms.CARDINALITIES.items():
            for node, count in triples[predicate].pairs():
                if node in qualifiers and isinstance(count, Text):
                    digits = count.value.strip().removeprefix("+")
                    number = (
                        int(digits)
                        if digits.isdecimal() and len(digits) < _TOO_MANY_DIGITS
                        else None
                    )
                    self._fillers[node] = (qualifiers[node], name, number)

    def named(self) -> set[str]:
        """Return the classes that are themselves an expression, as OWL 1 wrote definitions."""
        tables = (self.intersections, self.unions, self.complements, self._fillers)
        return {node for table in tables for node in table if is_named(node)}

    def items(self, head: str) -> list[str]:
        """Return the members of an RDF list."""
        found, seen = [], set()
        while head in self._rest and head not in seen:
            seen.add(head)
            if head in self._first:
                found.append(self._first[head])
            head = self._rest[head]
        return found

    def restriction(self, node: str) -> Restriction | None:
        """Return the restriction on a class that a node stands for, if it does."""
        if node not in self._fillers:
            return None
        filler, name, cardinality = self._fillers[node]
        # The value of owl:hasValue is an individual, unless a class is used as one.
        if name == "VALUE" and filler not in self._classes:
            return None
        on_property = self._properties.get(node, "_:")
        is_inverse = not is_named(on_property)
        if is_inverse:
            on_property = self._inverses.get(on_property, "_:")
        named = on_property if is_named(on_property) else None
        return Restriction(named, filler, name, cardinality, is_inverse)

    def flatten(self, node: str, operator: dict[str, str]) -> list[str]:
        """Return the operands of nested intersections or unions, or else the node itself."""
        if node not in operator:
            return [node]
        found, seen, waiting = [], {node}, self.items(operator[node])
        while waiting:
            if (member := waiting.pop()) in seen:
                continue
            seen.add(member)
            if member in operator and not is_named(member):
                waiting += self.items(operator[member])
            else:
                found.append(member)
        return found

    def classes_in(self, node: str) -> Iterator[tuple[str, str | None]]:
        """Yield each class in an expression, with the property of the nearest restriction.

        A class that is negated outright is left out: it says what something is not.
        """
        seen = set()
        waiting = self._operands(node, None)
        while waiting:
            if (found := waiting.pop()) not in seen:
                seen.add(found)
                if is_named(found[0]):
                    yield found
                else:
                    waiting += self._operands(*found)

    def _operands(self, node: str, on_property: str | None) -> list[tuple[str, str | None]]:
        if restriction := self.restriction(node):
            return [(restriction.filler, restriction.property)]
        if negated := self.complements.get(node):
            return [] if is_named(negated) and not on_property else [(negated, on_property)]
        head = self.intersections.get(node) or self.unions.get(node, "")
        return [(member, on_property) for member in self.items(head)]
