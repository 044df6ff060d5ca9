"""When an axiom is not local, read from its triples.

It is local if it holds whenever each term outside the signature is empty or, for top, everything.
"""

from collections.abc import Iterable

from ontopart.formats.owl.rdf_mapping import FIRST, REST, TYPE, owl, rdfs, swrl
from ontopart.model.vocabulary import OWL, RDF, RDFS, XSD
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


class Rules:
    def __init__(self, nodes: Nodes, *, is_top: bool) -> None:
        self._nodes, self._is_top, self._open = nodes, is_top, set[str]()

    def non_local(self, subject: str, key: str, other: str) -> Condition:
        """False for a triple that is no logical axiom."""
        if key == rdfs("subClassOf"):
            return both(self._class(subject)[0], self._class(other)[1])
        if key == TYPE:
            return self._of_type(subject, other)
        if key == owl("equivalentClass") and self._has_type(subject, "Datatype"):
            return subject
        if key == owl("equivalentClass"):
            return _unequal(self._class(subject), self._class(other))
        if key in CONSTRUCTORS:
            return subject[0] == "<" and _unequal(self._class(subject), self._expression(subject))
        if key == owl("disjointWith"):
            return both(self._class(subject)[0], self._class(other)[0])
        if key == owl("disjointUnionOf"):
            parts = (self._class(own)[0] for own in (subject, *self.items(other)))
            return self._is_top or either(*parts)
        if key.startswith(BUILT_IN):
            return not self._has_type(subject, "AnnotationProperty") and self._of_property(
                subject, key, other
            )
        is_assertion = any(
            self._has_type(key, kind) for kind in ("ObjectProperty", "DatatypeProperty")
        )
        is_assertion &= other[0] != '"' or self._has_type(key, "DatatypeProperty")
        return is_assertion and (not self._is_top or key)

    def items(self, node: str) -> list[str]:
        found, seen = [], set()
        while node not in seen and (first := self._one(node, FIRST)):
            found.append(first)
            seen.add(node)
            node = self._one(node, REST)
        return found

    def _of_property(self, subject: str, key: str, other: str) -> Condition:
        own, is_top = self._property(subject), self._is_top
        if key == rdfs("subPropertyOf"):
            return self._property(other) if is_top else own
        if key == owl("propertyChainAxiom"):
            return own if is_top else both(*map(self._property, self.items(other)))
        if key == owl("equivalentProperty") or (key == owl("inverseOf") and subject[0] == "<"):
            return either(own, self._property(other))
        if key == owl("propertyDisjointWith"):
            return is_top or both(own, self._property(other))
        if key in (rdfs("domain"), rdfs("range")):
            is_data = key == rdfs("range") and self._is_data(subject, other)
            return both(is_top or own, other != _LITERAL if is_data else self._class(other)[1])
        return False

    def _of_type(self, subject: str, kind: str) -> Condition:
        is_top = self._is_top
        if kind == swrl("Imp"):
            return True
        if not kind.startswith(BUILT_IN) or kind == _NOTHING:
            return not kind.startswith(swrl("")[:-1]) and self._class(kind)[1]
        own, members = self._property(subject), self.items(self._one(subject, owl("members")))
        if kind in (owl("TransitiveProperty"), owl("SymmetricProperty")):
            return own
        if kind in _LIMITING or kind == owl("ReflexiveProperty"):
            return is_top == (kind in _LIMITING) or own
        if kind == owl("AllDisjointClasses"):
            return at_least(2, (self._class(member)[0] for member in members))
        if kind == owl("AllDisjointProperties"):
            return is_top or at_least(2, map(self._property, members))
        if kind == owl("NegativePropertyAssertion"):
            return is_top or self._property(self._one(subject, owl("assertionProperty")))
        return False

    def _class(self, node: str) -> tuple[Condition, Condition]:
        """When it is not bound to be empty, and when it is not bound to be everything."""
        if node in (_THING, _NOTHING):
            return node == _THING, node == _NOTHING
        if node[0] == "<":
            return (True, node) if self._is_top else (node, True)
        return self._expression(node)

    def _expression(self, node: str) -> tuple[Condition, Condition]:
        if node in self._open or len(self._open) > _DEEPEST:
            return True, True
        self._open.add(node)
        try:
            if operands := self._one(node, owl("intersectionOf")):
                filled, partial = self._classes(self.items(operands))
                return both(*filled), either(*partial)
            if operands := self._one(node, owl("unionOf")):
                filled, partial = self._classes(self.items(operands))
                return either(*filled), both(*partial)
            if operand := self._one(node, owl("complementOf")):
                return self._class(operand)[::-1]
            return self._restriction(node) if self._one(node, owl("onProperty")) else (True, True)
        finally:
            self._open.remove(node)

    def _classes(self, nodes: Iterable[str]) -> tuple[list[Condition], list[Condition]]:
        found = list(map(self._class, nodes))
        return [own[0] for own in found], [own[1] for own in found]

    def _restriction(self, node: str) -> tuple[Condition, Condition]:
        own, said = self._one(node, owl("onProperty")), self._nodes[node]
        key = next((key for key in _BOUNDS if key in said), None)
        digits = self._one(node, key).split('"')[1:2] if key else ["1"]
        if not (digits and digits[0].strip().isdecimal()):
            return True, True
        form, count, used = _BOUNDS.get(key or "", "min"), int(digits[0]), self._property(own)
        keys = map(owl, ("someValuesFrom", "allValuesFrom", "onClass", "onDataRange"))
        filler = next(filter(None, (self._one(node, key) for key in keys)), "")
        if filler and self._is_data(own, filler):
            is_plenty = filler.startswith(BUILT_IN) and (count < 2 or filler != f"<{XSD}boolean>")
            filled, partial = (
                True,
                filler != _LITERAL if owl("allValuesFrom") in said else not is_plenty,
            )
            ends: tuple[Condition, Condition] = filled, partial
        else:
            ends = self._class(filler or _THING)
        if owl("allValuesFrom") in said:
            return self._at_least(1, used, ends[::-1])[::-1]
        least, most = self._at_least(count, used, ends), self._at_least(count + 1, used, ends)[::-1]
        if form == "min":
            return least
        return most if form == "max" else (both(least[0], most[0]), either(least[1], most[1]))

    def _at_least(
        self, count: int, used: Condition, filler: tuple[Condition, Condition]
    ) -> tuple[Condition, Condition]:
        if not count:
            return True, False
        return (
            (filler[0], either(used, filler[1])) if self._is_top else (both(used, filler[0]), True)
        )

    def _property(self, node: str) -> Condition:
        named = self._one(node, owl("inverseOf")) if node[:1] == "_" else node
        return not named or named.startswith(f"<{OWL}") or named

    def _is_data(self, used: str, filler: str) -> bool:
        is_built_in = filler.startswith(BUILT_IN) and filler not in (_THING, _NOTHING)
        return is_built_in or self._has_type(used, "DatatypeProperty")

    def _has_type(self, node: str, name: str) -> bool:
        kind = rdfs(name) if name == "Datatype" else owl(name)
        return kind in self._nodes.get(node, {}).get(TYPE, ())

    def _one(self, node: str, key: str) -> str:
        return self._nodes.get(node, {}).get(key, [""])[0]


def _unequal(one: tuple[Condition, Condition], other: tuple[Condition, Condition]) -> Condition:
    return both(either(one[0], other[0]), either(one[1], other[1]))
