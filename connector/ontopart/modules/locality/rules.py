"""When an axiom is not local, read from its triples.

It is local if it holds whenever each term outside the signature is empty or, for top, everything.
"""

from collections.abc import Iterable
from typing import NamedTuple

from ontopart.formats.owl.rdf_mapping import FIRST, REST, TYPE, owl, rdfs, swrl
from ontopart.model.vocabulary import OWL, RDF, RDFS, SWRL, XSD
from ontopart.modules.locality.conditions import Condition, at_least, both, either

# By subject and then by predicate, the objects.
Nodes = dict[str, dict[str, list[str]]]

BUILT_IN = tuple(f"<{namespace}" for namespace in (OWL, RDF, RDFS, XSD))
CONSTRUCTORS = tuple(map(owl, ("intersectionOf", "unionOf", "complementOf", "oneOf", "onProperty")))
_THING, _NOTHING, _LITERAL = owl("Thing"), owl("Nothing"), rdfs("Literal")
_BOUNDS = {
    owl(name[0].lower() + name[1:]): form
    for form in ("min", "max", "")
    for name in (f"{form}Cardinality", f"{form}QualifiedCardinality")
}
# With an empty property these hold, and with one that relates everything they do not.
_LIMITING = tuple(
    owl(f"{name}Property")
    for name in ("Functional", "InverseFunctional", "Asymmetric", "Irreflexive")
)
_DEEPEST = 100


class _Extent(NamedTuple):
    """What a class expression may be, given which terms are in the signature."""

    filled: Condition
    """When it is not bound to be empty."""
    partial: Condition
    """When it is not bound to be everything."""

    def complement(self) -> "_Extent":
        return _Extent(filled=self.partial, partial=self.filled)


_UNBOUND = _Extent(filled=True, partial=True)


class Rules:
    """The rules of bottom locality, or of top locality."""

    def __init__(self, nodes: Nodes, *, is_top: bool) -> None:
        """Take the triples by subject, in which expressions and lists are looked up."""
        self._nodes, self._is_top = nodes, is_top
        # The expressions that are being read, since one may hold itself.
        self._open = set[str]()

    def non_local(self, subject: str, key: str, other: str) -> Condition:
        """Return when a triple's axiom is not local, or False if it is no logical axiom."""
        if key == rdfs("subClassOf"):
            return both(self._class(subject).filled, self._class(other).partial)
        if key == TYPE:
            return self._of_type(subject, other)
        if key == owl("equivalentClass") and self._has_type(subject, "Datatype"):
            return subject
        if key == owl("equivalentClass"):
            return _unequal(self._class(subject), self._class(other))
        if key in CONSTRUCTORS:
            return subject[0] == "<" and _unequal(self._class(subject), self._expression(subject))
        if key == owl("disjointWith"):
            return both(self._class(subject).filled, self._class(other).filled)
        if key == owl("disjointUnionOf"):
            parts = (self._class(part).filled for part in (subject, *self._items(other)))
            return self._is_top or either(*parts)
        if key.startswith(BUILT_IN):
            is_logical = not self._has_type(subject, "AnnotationProperty")
            return is_logical and self._of_property(subject, key, other)
        is_assertion = self._has_type(key, "DatatypeProperty") or (
            self._has_type(key, "ObjectProperty") and not other.startswith('"')
        )
        return is_assertion and (not self._is_top or key)

    def _items(self, node: str) -> list[str]:
        found, seen = [], set()
        while node not in seen and (first := self._value(node, FIRST)):
            found.append(first)
            seen.add(node)
            node = self._value(node, REST)
        return found

    def _of_property(self, subject: str, key: str, other: str) -> Condition:
        is_used, is_top = self._property(subject), self._is_top
        if key == rdfs("subPropertyOf"):
            return self._property(other) if is_top else is_used
        if key == owl("propertyChainAxiom"):
            return is_used if is_top else both(*map(self._property, self._items(other)))
        if key == owl("equivalentProperty") or (key == owl("inverseOf") and subject[0] == "<"):
            return either(is_used, self._property(other))
        if key == owl("propertyDisjointWith"):
            return is_top or both(is_used, self._property(other))
        if key in (rdfs("domain"), rdfs("range")):
            is_data = key == rdfs("range") and self._is_data(subject, other)
            is_partial = other != _LITERAL if is_data else self._class(other).partial
            return both(is_top or is_used, is_partial)
        return False

    def _of_type(self, subject: str, kind: str) -> Condition:
        is_top = self._is_top
        if kind == swrl("Imp"):
            return True
        if not kind.startswith(BUILT_IN) or kind == _NOTHING:
            return not kind.startswith(f"<{SWRL}") and self._class(kind).partial
        is_used, members = (
            self._property(subject),
            self._items(self._value(subject, owl("members"))),
        )
        if kind in (owl("TransitiveProperty"), owl("SymmetricProperty")):
            return is_used
        if kind in _LIMITING or kind == owl("ReflexiveProperty"):
            return is_top == (kind in _LIMITING) or is_used
        if kind == owl("AllDisjointClasses"):
            return at_least(2, (self._class(member).filled for member in members))
        if kind == owl("AllDisjointProperties"):
            return is_top or at_least(2, map(self._property, members))
        if kind == owl("NegativePropertyAssertion"):
            return is_top or self._property(self._value(subject, owl("assertionProperty")))
        return False

    def _class(self, node: str) -> _Extent:
        if node in (_THING, _NOTHING):
            return _Extent(filled=node == _THING, partial=node == _NOTHING)
        if node[0] != "<":
            return self._expression(node)
        in_bottom = _Extent(filled=node, partial=True)
        return in_bottom.complement() if self._is_top else in_bottom

    def _expression(self, node: str) -> _Extent:
        if node in self._open or len(self._open) > _DEEPEST:
            return _UNBOUND
        self._open.add(node)
        try:
            if operands := self._value(node, owl("intersectionOf")):
                return _intersect(map(self._class, self._items(operands)))
            if operands := self._value(node, owl("unionOf")):
                complements = (self._class(item).complement() for item in self._items(operands))
                return _intersect(complements).complement()
            if operand := self._value(node, owl("complementOf")):
                return self._class(operand).complement()
            return self._restriction(node) if self._value(node, owl("onProperty")) else _UNBOUND
        finally:
            self._open.remove(node)

    def _restriction(self, node: str) -> _Extent:
        """Read any restriction as "at least so many", or as the complement of that."""
        key = next((key for key in _BOUNDS if key in self._nodes[node]), None)
        digits = self._value(node, key).partition('"')[2].partition('"')[0] if key else "1"
        if not digits.strip().isdecimal():
            return _UNBOUND
        form, count = _BOUNDS.get(key or "", "min"), int(digits)
        is_used = self._property(self._value(node, owl("onProperty")))
        filler = self._filler(node, count)
        if owl("allValuesFrom") in self._nodes[node]:
            return self._at_least(1, is_used, filler.complement()).complement()
        least = self._at_least(count, is_used, filler)
        most = self._at_least(count + 1, is_used, filler).complement()
        if form == "min":
            return least
        return most if form == "max" else _intersect([least, most])

    def _filler(self, restriction: str, count: int) -> _Extent:
        keys = map(owl, ("someValuesFrom", "allValuesFrom", "onClass", "onDataRange"))
        filler = next(filter(None, (self._value(restriction, key) for key in keys)), "")
        if not (filler and self._is_data(self._value(restriction, owl("onProperty")), filler)):
            return self._class(filler or _THING)
        if owl("allValuesFrom") in self._nodes[restriction]:
            return _Extent(filled=True, partial=filler != _LITERAL)
        has_enough_values = filler.startswith(BUILT_IN) and (
            count < 2 or filler != f"<{XSD}boolean>"
        )
        return _Extent(filled=True, partial=not has_enough_values)

    def _at_least(self, count: int, is_used: Condition, filler: _Extent) -> _Extent:
        if not count:
            return _Extent(filled=True, partial=False)
        if self._is_top:
            return _Extent(filled=filler.filled, partial=either(is_used, filler.partial))
        return _Extent(filled=both(is_used, filler.filled), partial=True)

    def _property(self, node: str) -> Condition:
        """Return when a property counts as in the signature, which a built-in one always does."""
        named = self._value(node, owl("inverseOf")) if node.startswith("_") else node
        return not named or named.startswith(f"<{OWL}") or named

    def _is_data(self, on_property: str, filler: str) -> bool:
        is_built_in = filler.startswith(BUILT_IN) and filler not in (_THING, _NOTHING)
        return is_built_in or self._has_type(on_property, "DatatypeProperty")

    def _has_type(self, node: str, name: str) -> bool:
        kind = rdfs(name) if name == "Datatype" else owl(name)
        return kind in self._nodes.get(node, {}).get(TYPE, ())

    def _value(self, node: str, key: str) -> str:
        return self._nodes.get(node, {}).get(key, [""])[0]


def _intersect(extents: Iterable[_Extent]) -> _Extent:
    parts = list(extents)
    return _Extent(
        filled=both(*(part.filled for part in parts)),
        partial=either(*(part.partial for part in parts)),
    )


def _unequal(one: _Extent, other: _Extent) -> Condition:
    return both(either(one.filled, other.filled), either(one.partial, other.partial))
