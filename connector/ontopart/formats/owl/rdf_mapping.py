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
    return f"<{OWL}{name}>"


def rdfs(name: str) -> str:
    return f"<{RDFS}{name}>"


def swrl(name: str) -> str:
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
    **{f"Disjoint{k}Properties": ("propertyDisjointWith", "AllDisjointProperties") for k in _KINDS},
}
_ATOMS = {
    "ClassAtom": ("ClassAtom", "classPredicate"),
    "DataRangeAtom": ("DataRangeAtom", "dataRange"),
    "ObjectPropertyAtom": ("IndividualPropertyAtom", "propertyPredicate"),
    "DataPropertyAtom": ("DatavaluedPropertyAtom", "propertyPredicate"),
}
Pairs = Sequence[tuple[str, "Tree | str"]]


def ontology_triples(ontology: Tree) -> list[Triple]:
    graph, iris = Graph(), [own for own in ontology[1:] if isinstance(own, str)]
    name = iris[0] if iris else graph.node([])
    graph.triples.append((name, TYPE, owl("Ontology")))
    graph.triples += ((name, owl("versionIRI"), iri) for iri in iris[1:])
    graph.triples += ((name, owl("imports"), own[1]) for own in ontology[1:] if own[0] == "Import")
    graph.annotate(name, [own for own in ontology[1:] if own[0] == "Annotation"])
    for axiom in axioms_in(ontology):
        graph.add(axiom)
    declared = {own[0] for own in graph.triples if own[2] in _DECLARED.values()}
    used = dict.fromkeys(own for axiom in axioms_in(ontology) for own in _properties_in(axiom))
    return graph.triples + [own for own in used if own[0] not in declared]


def _properties_in(axiom: Tree) -> Iterator[Triple]:
    """As declarations, without which RDF does not say what kind of property each is."""
    if found := re.search("(Object|Data)Propert(ies|yOf)?", axiom[0]):
        parts = _split(axiom)[1]
        for own in parts if found[2] else parts[:1]:
            if isinstance(own, str) and not own.startswith(f"<{OWL}"):
                yield own, TYPE, _DECLARED[f"{found[1]}Property"]


class Graph:
    def __init__(self) -> None:
        self.triples: list[Triple] = []

    def add(self, axiom: Tree) -> None:
        name, notes, parts = axiom[0], *_split(axiom)
        if name == "Declaration":
            self._state(parts[0][1], TYPE, _DECLARED[parts[0][0]], notes)
        elif name == "SubObjectPropertyOf" and parts[0][0] == "ObjectPropertyChain":
            self._state(parts[1], owl("propertyChainAxiom"), self._list(parts[0][1:]), notes)
        elif name in _BINARY:
            self._state(parts[0], _BINARY[name], parts[1], notes)
        elif name in _DIFFERENT and len(parts) > 2:
            members = (owl("members"), self._list(parts))
            self.annotate(self.node([(TYPE, owl(_DIFFERENT[name][1])), members]), notes)
        elif name in _SAME or name in _DIFFERENT:
            first, *others = sorted(parts, key=lambda part: not isinstance(part, str))
            for other in others or [first]:
                self._state(first, _SAME.get(name) or owl(_DIFFERENT[name][0]), other, notes)
        elif name.startswith("Negative"):
            target = "targetIndividual" if "Object" in name else "targetValue"
            keys = map(owl, ("assertionProperty", "sourceIndividual", target))
            pairs = [(TYPE, owl("NegativePropertyAssertion")), *zip(keys, parts, strict=True)]
            self.annotate(self.node(pairs), notes)
        elif name == "ClassAssertion":
            self._state(parts[1], TYPE, parts[0], notes)
        elif name.endswith("Assertion") and not isinstance(parts[0], str):
            self._state(parts[2], parts[0][1], parts[1], notes)
        elif name.endswith("Assertion"):
            self._state(parts[1], parts[0], parts[2], notes)
        elif name == "DisjointUnion":
            self._state(parts[0], owl("disjointUnionOf"), self._list(parts[1:]), notes)
        elif name == "HasKey":
            keys = (key for group in parts[1:] for key in group[1:])  # type: ignore[assignment]
            self._state(parts[0], owl("hasKey"), self._list(list(keys)), notes)
        elif name == "DLSafeRule":
            halves = [(swrl(p[0].lower()), self._list(p[1:], swrl("AtomList"))) for p in parts]
            self.annotate(self.node([(TYPE, swrl("Imp")), *halves]), notes)
        else:
            characteristic = name.removesuffix("ObjectProperty").removesuffix("DataProperty")
            self._state(parts[0], TYPE, owl(f"{characteristic}Property"), notes)

    def annotate(self, subject: str, annotations: Sequence[Tree]) -> None:
        for annotation in annotations:
            notes, (key, value) = _split(annotation)
            self._state(subject, key, value, notes, "Annotation")

    def node(self, pairs: Pairs) -> str:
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
        self.triples.append(triple := (self._term(one), key, self._term(other)))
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
                self.node([(str(k), v)]) for k, v in zip(parts[1::2], parts[2::2], strict=True)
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
            fillers = [(owl("onDataRange" if is_data else "onClass"), own) for own in parts[2:]]
            key = key.removesuffix("Cardinality").removeprefix("exact") + " qualified" * len(
                fillers
            )
            first, *rest = f"{key} cardinality".split()
            bound = owl(first + "".join(rest_word.title() for rest_word in rest))
            number = f'"{parts[0]}"^^<{XSD}nonNegativeInteger>'
            return [kind, (owl("onProperty"), parts[1]), (bound, number), *fillers]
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
    """Its annotations, and its other arguments."""
    end = 1
    while end < len(tree) and tree[end][0] == "Annotation":
        end += 1
    return tree[1:end], tree[end:]
