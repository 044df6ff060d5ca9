"""From axioms to triples, by the W3C's "OWL 2 Mapping to RDF Graphs" and SWRL's RDF syntax.

Written here because horned-owl's writer loses n-ary and annotated axioms, and hangs on a cycle of
anonymous individuals.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import count

from ontopart.formats.originals import Triple
from ontopart.formats.owl.functional import Tree, axioms_in
from ontopart.model.vocabulary import OWL, RDF, RDFS, SWRL, XSD

TYPE, FIRST, REST, NIL = (f"<{RDF}{name}>" for name in ("type", "first", "rest", "nil"))
_blank_numbers = count()


def owl(name: str) -> str:
    """Return a term of OWL's vocabulary, as N-Triples spells it."""
    return f"<{OWL}{name}>"


def rdfs(name: str) -> str:
    """Return a term of RDFS's vocabulary, as N-Triples spells it."""
    return f"<{RDFS}{name}>"


def swrl(name: str) -> str:
    """Return a term of SWRL's vocabulary, as N-Triples spells it."""
    return f"<{SWRL}{name}>"


_KINDS = ("Object", "Data")
_DECLARED = {
    name: owl(name) for name in "Class ObjectProperty AnnotationProperty NamedIndividual".split()
}
_DECLARED |= {"DataProperty": owl("DatatypeProperty"), "Datatype": rdfs("Datatype")}
_BINARY = {
    "SubClassOf": rdfs("subClassOf"),
    "InverseObjectProperties": owl("inverseOf"),
    "DatatypeDefinition": owl("equivalentClass"),
    **{f"Sub{kind}PropertyOf": rdfs("subPropertyOf") for kind in (*_KINDS, "Annotation")},
    **{f"{kind}PropertyDomain": rdfs("domain") for kind in (*_KINDS, "Annotation")},
    **{f"{kind}PropertyRange": rdfs("range") for kind in (*_KINDS, "Annotation")},
}
_SAME = {"EquivalentClasses": owl("equivalentClass"), "SameIndividual": owl("sameAs")}
_SAME |= {f"Equivalent{kind}Properties": owl("equivalentProperty") for kind in _KINDS}
# The predicate for two, and the type for more.
_DIFFERENT = {
    "DisjointClasses": ("disjointWith", "AllDisjointClasses"),
    "DifferentIndividuals": ("differentFrom", "AllDifferent"),
    **{
        f"Disjoint{kind}Properties": ("propertyDisjointWith", "AllDisjointProperties")
        for kind in _KINDS
    },
}
_ATOMS = {
    "ClassAtom": ("ClassAtom", "classPredicate"),
    "DataRangeAtom": ("DataRangeAtom", "dataRange"),
    "ObjectPropertyAtom": ("IndividualPropertyAtom", "propertyPredicate"),
    "DataPropertyAtom": ("DatavaluedPropertyAtom", "propertyPredicate"),
}
# The predicate without a filler, and that with one.
_CARDINALITIES = {
    "ExactCardinality": ("cardinality", "qualifiedCardinality"),
    "MinCardinality": ("minCardinality", "minQualifiedCardinality"),
    "MaxCardinality": ("maxCardinality", "maxQualifiedCardinality"),
}
Pairs = Sequence[tuple[str, "Tree | str"]]


def ontology_triples(ontology: Tree) -> list[Triple]:
    """Return the triples of an ontology: its header, its axioms, and any missing declarations."""
    graph, parts = Graph(), ontology[1:]
    iris = [part for part in parts if isinstance(part, str)]
    name, *versions = iris or [graph.node([])]
    graph.triples.append((name, TYPE, owl("Ontology")))
    graph.triples += ((name, owl("versionIRI"), iri) for iri in versions)
    graph.triples += ((name, owl("imports"), part[1]) for part in parts if part[0] == "Import")
    graph.annotate(name, [part for part in parts if part[0] == "Annotation"])
    for axiom in axioms_in(ontology):
        graph.add(axiom)
    declared = {subject for subject, _, kind in graph.triples if kind in _DECLARED.values()}
    used = dict.fromkeys(
        triple for axiom in axioms_in(ontology) for triple in _properties_in(axiom)
    )
    return graph.triples + [(iri, TYPE, kind) for iri, _, kind in used if iri not in declared]


def _properties_in(axiom: Tree) -> Iterator[Triple]:
    """Yield a declaration for each property that an axiom is about, which RDF needs."""
    if found := re.search("(Object|Data)Propert(ies|yOf)?", axiom[0]):
        parts = _split(axiom)[1]
        for part in parts if found[2] else parts[:1]:
            if isinstance(part, str) and not part.startswith(f"<{OWL}"):
                yield part, TYPE, _DECLARED[f"{found[1]}Property"]


class Graph:
    """The triples of the axioms that have been added."""

    def __init__(self) -> None:
        """Start with no triple."""
        self.triples: list[Triple] = []

    def add(self, axiom: Tree) -> None:
        """Add the triples of an axiom."""
        name, (notes, parts) = axiom[0], _split(axiom)
        if name in _DIFFERENT and len(parts) > 2:
            _, kind = _DIFFERENT[name]
            self.annotate(
                self.node([(TYPE, owl(kind)), (owl("members"), self._list(parts))]), notes
            )
        elif name in _SAME or name in _DIFFERENT:
            predicate = _SAME.get(name) or owl(_DIFFERENT[name][0])
            first, *others = sorted(parts, key=lambda part: not isinstance(part, str))
            for other in others or [first]:
                self._state(first, predicate, other, notes)
        elif name.startswith("Negative"):
            target = "targetIndividual" if "Object" in name else "targetValue"
            keys = map(owl, ("assertionProperty", "sourceIndividual", target))
            pairs = [(TYPE, owl("NegativePropertyAssertion")), *zip(keys, parts, strict=True)]
            self.annotate(self.node(pairs), notes)
        elif name == "DLSafeRule":
            halves = [
                (swrl(half.lower()), self._list(atoms, swrl("AtomList"))) for half, *atoms in parts
            ]
            self.annotate(self.node([(TYPE, swrl("Imp")), *halves]), notes)
        else:
            self._state(*self._as_one_triple(name, parts), notes)

    def _as_one_triple(self, name: str, parts: Tree) -> tuple[Tree | str, str, Tree | str]:
        """Return the subject, predicate and object of an axiom that maps to one main triple."""
        first, *others = parts
        if name == "Declaration":
            kind, entity = first
            return entity, TYPE, _DECLARED[kind]
        if name == "SubObjectPropertyOf" and first[0] == "ObjectPropertyChain":
            return others[0], owl("propertyChainAxiom"), self._list(first[1:])
        if name in _BINARY:
            return first, _BINARY[name], others[0]
        if name == "ClassAssertion":
            return others[0], TYPE, first
        if name.endswith("Assertion"):
            subject, value = others
            # A property that is no IRI is ObjectInverseOf one.
            return (subject, first, value) if isinstance(first, str) else (value, first[1], subject)
        if name == "DisjointUnion":
            return first, owl("disjointUnionOf"), self._list(others)
        if name == "HasKey":
            return first, owl("hasKey"), self._list([key for _, *keys in others for key in keys])
        characteristic = name.removesuffix("ObjectProperty").removesuffix("DataProperty")
        return first, TYPE, owl(f"{characteristic}Property")

    def annotate(self, subject: str, annotations: Sequence[Tree]) -> None:
        """Add annotations to a subject, each with any of its own."""
        for annotation in annotations:
            notes, (key, value) = _split(annotation)
            self._state(subject, key, value, notes, "Annotation")

    def node(self, pairs: Pairs) -> str:
        """Add a blank node with those predicates and objects, and return its name."""
        name = f"_:n{next(_blank_numbers)}"
        self.triples += [(name, key, self._term(value)) for key, value in pairs]
        return name

    def _state(
        self,
        one: Tree | str,
        key: str,
        other: Tree | str,
        notes: Sequence[Tree],
        kind: str = "Axiom",
    ) -> None:
        triple = self._term(one), key, self._term(other)
        self.triples.append(triple)
        if notes:
            keys = (owl(f"annotated{part}") for part in ("Source", "Property", "Target"))
            self.annotate(self.node([(TYPE, owl(kind)), *zip(keys, triple, strict=True)]), notes)

    def _list(self, items: Sequence[Tree | str], kind: str | None = None) -> str:
        rest = NIL
        for item in reversed(items):
            rest = self.node([*([(TYPE, kind)] if kind else []), (FIRST, item), (REST, rest)])
        return rest

    def _term(self, tree: Tree | str) -> str:
        if isinstance(tree, str):
            return tree
        if tree[0] == "Variable":
            self.triples.append((tree[1], TYPE, swrl("Variable")))
            return str(tree[1])
        return self.node(self._atom(*tree) if tree[0].endswith("Atom") else self._expression(*tree))

    def _expression(self, name: str, *parts: Tree | str) -> Pairs:
        if name == "DatatypeRestriction":
            facets = [
                self.node([(str(facet), limit)])
                for facet, limit in zip(parts[1::2], parts[2::2], strict=True)
            ]
            base = owl("onDatatype"), parts[0]
            return [(TYPE, rdfs("Datatype")), base, (owl("withRestrictions"), self._list(facets))]
        is_data, form = name.startswith("Data"), name.removeprefix("Object").removeprefix("Data")
        key = form[0].lower() + form[1:]
        kind = TYPE, rdfs("Datatype") if is_data else owl("Class")
        if form == "InverseOf":
            return [(owl(key), parts[0])]
        if form == "ComplementOf":
            return [kind, (owl("datatypeComplementOf" if is_data else key), parts[0])]
        if form.endswith("Of"):
            return [kind, (owl(key), self._list(parts))]
        kind = TYPE, owl("Restriction")
        if form.endswith("Cardinality"):
            fillers = [(owl("onDataRange" if is_data else "onClass"), part) for part in parts[2:]]
            number = f'"{parts[0]}"^^<{XSD}nonNegativeInteger>'
            plain, qualified = _CARDINALITIES[form]
            bound = owl(qualified if fillers else plain), number
            return [kind, (owl("onProperty"), parts[1]), bound, *fillers]
        if len(parts) > 2:
            return [kind, (owl("onProperties"), self._list(parts[:-1])), (owl(key), parts[-1])]
        value = parts[1] if len(parts) > 1 else f'"true"^^<{XSD}boolean>'
        return [kind, (owl("onProperty"), parts[0]), (owl(key), value)]

    def _atom(self, name: str, *parts: Tree | str) -> Pairs:
        if name == "BuiltInAtom":
            arguments = swrl("arguments"), self._list(parts[1:])
            return [(TYPE, swrl("BuiltinAtom")), (swrl("builtin"), parts[0]), arguments]
        kind, *keys = _ATOMS.get(name, (name,))
        pairs = zip(map(swrl, (*keys, "argument1", "argument2")), parts, strict=False)
        return [(TYPE, swrl(kind)), *pairs]


def _split(tree: Tree) -> tuple[Tree, Tree]:
    """Return a tree's annotations, and its other arguments."""
    end = 1
    while end < len(tree) and tree[end][0] == "Annotation":
        end += 1
    return tree[1:end], tree[end:]
