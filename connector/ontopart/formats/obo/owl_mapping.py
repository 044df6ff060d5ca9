"""What an OBO file says in OWL, by OBO 1.4 and, where that is silent, as the OWL API has it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from ontopart.formats.obo.clauses import Clause, Frame, Quoted, Xref, xrefs_in
from ontopart.formats.obo.identifiers import Identifiers, ontology_iri
from ontopart.formats.obo.tags import (
    BOOLEAN_TAGS,
    CHARACTERISTICS,
    ID_TAGS,
    LOGICAL_QUALIFIERS,
    PROPERTIES,
    PROPERTY_LABELS,
    SCOPES,
)
from ontopart.formats.owl.functional import Tree, axioms_in, parse_ontology
from ontopart.formats.owl.rdf import escape_iri, literal
from ontopart.model.rows import Text
from ontopart.model.vocabulary import OBO, OBO_IN_OWL, XSD

_TRUE = f'"true"^^<{XSD}boolean>'
_NOT_ANNOTATIONS = ("ontology", "data-version", "import", "idspace", "owl-axioms")
_DEFINING_TAGS = {"intersection_of": "ObjectIntersectionOf", "union_of": "ObjectUnionOf"}
_BOUNDS = {"cardinality": "Exact", "minCardinality": "Min", "maxCardinality": "Max"}
_CLASS_AXIOMS = {
    "is_a": "SubClassOf",
    "relationship": "SubClassOf",
    "equivalent_to": "EquivalentClasses",
    "disjoint_from": "DisjointClasses",
}
_AXIOMS_ON_TWO_RELATIONS = {
    "inverse_of": "InverseObjectProperties",
    "equivalent_to": "EquivalentObjectProperties",
    "disjoint_from": "DisjointObjectProperties",
}
# An axiom, and the clauses that state it.
Stated = tuple[Tree, Sequence[Clause]]


def _text(value: str) -> str:
    return literal(Text(value))


def _entity_kind(frame: Frame) -> str:
    if frame.kind == "Term":
        return "Class"
    is_metadata = any(
        clause.tag == "is_metadata_tag" and clause.value == "true" for clause in frame.clauses
    )
    return "AnnotationProperty" if is_metadata else "ObjectProperty"


class Translation:
    """Turns one OBO file's clauses into axioms, as trees of OWL's functional syntax."""

    def __init__(self, header: list[Clause], identifiers: Identifiers) -> None:
        """Take the file's header, and what is known of its ids."""
        self._header, self._ids = header, identifiers
        self._namespaces = [clause for clause in header if clause.tag == "default-namespace"]
        # The annotation properties that were used, in order, since each must be declared.
        self._used: dict[str, None] = {}

    def ontology(self, frames: Iterable[Frame]) -> Tree:
        """Return the whole ontology that the header and those stanzas state."""
        name = self._ids.scheme.name
        iris = [f"<{escape_iri(ontology_iri(name))}>"]
        facts: list[Tree] = []
        for clause in self._header:
            if clause.tag == "data-version" and len(iris) == 1:
                iris.append(f"<{escape_iri(f'{OBO}{name}/{clause.text}/{name}.owl')}>")
            elif clause.tag == "import":
                facts.append(("Import", f"<{escape_iri(clause.text)}>"))
            elif clause.tag in ("subsetdef", "synonymtypedef"):
                facts += self._vocabulary(clause)
            elif clause.tag not in _NOT_ANNOTATIONS and (pair := self._annotation(clause)):
                facts.append(("Annotation", *pair))
        facts += self.embedded_axioms()
        facts += (axiom for frame in frames for axiom, _ in self.axioms(frame))
        label = self._property("name")
        for key in self._used:
            facts.append(("Declaration", ("AnnotationProperty", key)))
            if text := PROPERTY_LABELS.get(key[1:-1]):
                facts.append(("AnnotationAssertion", label, key, _text(text)))
        return ("Ontology", *iris, *facts)

    def embedded_axioms(self) -> Iterator[Tree]:
        """Yield the axioms that the header holds in functional syntax."""
        for clause in self._header:
            if clause.tag == "owl-axioms":
                whole = clause._replace(value=clause.line.partition(":")[2])
                yield from axioms_in(parse_ontology(whole.text))

    def axioms(self, frame: Frame) -> Iterator[Stated]:
        """Yield each axiom that a stanza states, with the clauses that state it."""
        if frame.kind not in ("Term", "Typedef"):
            yield from self._instance(frame)
            return
        subject, clauses, kind = self._iri(frame.id), frame.clauses, _entity_kind(frame)
        yield ("Declaration", (kind, subject)), ()
        if not any(clause.tag == "namespace" for clause in clauses):
            clauses = [*clauses, *(clause._replace(tag="namespace") for clause in self._namespaces)]
        if kind == "Class":
            yield from self._definitions(subject, clauses)
            clauses = [clause for clause in clauses if clause.tag not in _DEFINING_TAGS]
        elif frame.id in self._ids.scheme.shorthands:
            yield self._assertion(subject, "shorthand", _text(frame.id)), ()
        for clause in clauses:
            yield from self._axioms_of_clause(subject, clause, kind)

    def _definitions(self, subject: str, clauses: list[Clause]) -> Iterator[Stated]:
        """Yield the equivalences that several clauses state together."""
        for tag, operator in _DEFINING_TAGS.items():
            if parts := [clause for clause in clauses if clause.tag == tag]:
                members = list(map(self._class_expression, parts))
                whole = (operator, *members) if len(members) > 1 else members[0]
                notes = dict.fromkeys(note for part in parts for note in self._qualifiers(part))
                yield ("EquivalentClasses", *notes, subject, whole), parts

    def _axioms_of_clause(self, subject: str, clause: Clause, kind: str) -> Iterator[Stated]:
        if kind == "Class":
            logical = self._of_class(subject, clause)
        else:
            logical = self._of_relation(subject, clause, kind)
        if logical:
            name, *operands = logical
            yield (name, *self._qualifiers(clause), *operands), [clause]
        elif annotation := self._annotation(clause):
            *notes_and_property, value = annotation
            yield ("AnnotationAssertion", *notes_and_property, subject, value), [clause]
        if clause.tag == "alt_id":
            for axiom in self._merged_term(self._iri(clause.text), subject, kind):
                yield axiom, ()

    def _instance(self, frame: Frame) -> Iterator[Stated]:
        subject = self._iri(frame.id)
        for clause in frame.clauses:
            if clause.tag == "instance_of":
                yield ("ClassAssertion", self._iri(clause.text), subject), [clause]
            elif clause.tag == "relationship" and len(ends := clause.words) == 2:
                key, other = map(self._iri, ends)
                yield ("ObjectPropertyAssertion", key, subject, other), [clause]
            elif pair := self._annotation(clause):
                yield ("AnnotationAssertion", *pair[:-1], subject, pair[-1]), [clause]

    def _of_class(self, subject: str, clause: Clause) -> Tree | None:
        if clause.tag == "relationship" and self._ids.is_metadata(clause.words[0]):
            key, value = map(self._iri, clause.words[:2])
            return "AnnotationAssertion", key, subject, value
        if clause.tag not in _CLASS_AXIOMS:
            return None
        given = dict(clause.qualifiers)
        child: Tree | str = subject
        if "gci_relation" in given and "gci_filler" in given:
            ends = self._iri(given["gci_relation"]), self._iri(given["gci_filler"])
            child = ("ObjectIntersectionOf", subject, ("ObjectSomeValuesFrom", *ends))
        return _CLASS_AXIOMS[clause.tag], child, self._class_expression(clause)

    def _class_expression(self, clause: Clause) -> Tree | str:
        words = clause.value.split() if "\\" not in clause.value else clause.words
        if len(words) == 1 or clause.tag not in ("relationship", "intersection_of"):
            return self._iri(words[0])
        ends, given = (self._iri(words[0]), self._iri(words[1])), dict(clause.qualifiers)
        bounds = {form: given[key] for key, form in _BOUNDS.items() if given.get(key, "").isdigit()}
        some, only = ("ObjectSomeValuesFrom", *ends), ("ObjectAllValuesFrom", *ends)
        if "0" in (bounds.get("Exact"), bounds.get("Max")):
            return "ObjectAllValuesFrom", ends[0], ("ObjectComplementOf", ends[1])
        if parts := [(f"Object{form}Cardinality", count, *ends) for form, count in bounds.items()]:
            return (
                parts[0] if "Exact" in bounds or not parts[1:] else ("ObjectIntersectionOf", *parts)
            )
        if given.get("all_only") == "true":
            return ("ObjectIntersectionOf", some, only) if given.get("all_some") == "true" else only
        return ("ObjectHasValue", *ends) if self._ids.is_class_level(words[0]) else some

    def _of_relation(self, subject: str, clause: Clause, kind: str) -> Tree | None:
        tag, others = clause.tag, (self._iri(word) for word in clause.words)
        if tag == "is_a":
            return f"Sub{kind}Of", subject, next(others)
        if kind == "AnnotationProperty":
            return None
        if tag in CHARACTERISTICS and clause.text == "true":
            return f"{CHARACTERISTICS[tag]}ObjectProperty", subject
        if tag in ("domain", "range"):
            return f"ObjectProperty{tag.title()}", subject, next(others)
        if tag in _AXIOMS_ON_TWO_RELATIONS:
            return _AXIOMS_ON_TWO_RELATIONS[tag], subject, next(others)
        if tag in ("holds_over_chain", "equivalent_to_chain", "transitive_over"):
            chain = (subject, *others) if tag == "transitive_over" else others
            return "SubObjectPropertyOf", ("ObjectPropertyChain", *chain), subject
        if tag == "relationship" and self._ids.is_metadata(clause.words[0]):
            return "AnnotationAssertion", next(others), subject, next(others)
        return None

    def _annotation(self, clause: Clause) -> Tree | None:
        """Return a clause as an annotation: its own annotations, its property and its value."""
        tag, notes = clause.tag, self._qualifiers(clause)
        if not clause.value:
            return None
        if tag == "property_value" and len(clause.words) > 1:
            return *notes, *self._property_value(*clause.words[:3])
        if tag in ("xref", "xref_analog") and (xrefs := xrefs_in(clause.value)):
            return *notes, *self._xref(xrefs[0])
        if tag in ("def", "expand_expression_to", "expand_assertion_to") or tag.endswith("synonym"):
            return *notes, *self._sourced_text(clause)
        if tag in BOOLEAN_TAGS:
            return *notes, self._property(tag), f"{_text(clause.text)}^^<{XSD}boolean>"
        spell = self._iri if tag in ID_TAGS else _text
        return *notes, self._property(tag), spell(clause.text.strip())

    def _property_value(self, relation: str, value: str, datatype: str | None = None) -> Tree:
        key = self._iri(relation)
        self._used[key] = None
        if datatype not in (None, "xsd:string"):
            return key, f"{_text(value)}^^{self._iri(str(datatype))}"
        is_text = datatype or isinstance(value, Quoted)
        return key, _text(value) if is_text else self._iri(value)

    def _sourced_text(self, clause: Clause) -> Tree:
        """Return a definition or a synonym, with its sources and its type as annotations."""
        tag, (text, *more) = clause.tag, clause.words
        notes: list[Tree] = [("Annotation", *self._xref(xref)) for xref in clause.listed_xrefs]
        if tag.endswith("synonym"):
            scope = more.pop(0) if more and more[0] in SCOPES else tag.partition("_")[0].upper()
            tag = scope if scope in SCOPES else "RELATED"
            if more:
                notes.append(("Annotation", self._property("type"), self._iri(more[0])))
        return *notes, self._property(tag), _text(text)

    def _vocabulary(self, clause: Clause) -> Iterator[Tree]:
        """Yield the axioms that declare a subset or a type of synonym."""
        with suppress(ValueError):
            id_, name, *scope = clause.words
            subject, is_subset = self._iri(id_), clause.tag == "subsetdef"
            yield "Declaration", ("AnnotationProperty", subject)
            notes = self._qualifiers(clause)
            yield "SubAnnotationPropertyOf", *notes, subject, self._property(clause.tag)
            yield self._assertion(subject, "comment" if is_subset else "name", _text(name))
            if scope:
                yield self._assertion(subject, "scope", self._property(scope[0]))

    def _merged_term(self, old: str, new: str, kind: str) -> Iterator[Tree]:
        yield "Declaration", (kind, old)
        yield self._assertion(old, "is_obsolete", _TRUE)
        yield self._assertion(old, "replaced_by", new)
        yield self._assertion(old, "obsolescence", f"<{OBO}IAO_0000227>")

    def _assertion(self, subject: str, tag: str, value: str) -> Tree:
        return "AnnotationAssertion", self._property(tag), subject, value

    def _xref(self, xref: Xref) -> Tree:
        notes = [("Annotation", self._property("name"), _text(xref.description or ""))]
        return *(notes if xref.description else ()), self._property("xref"), _text(xref.id)

    def _qualifiers(self, clause: Clause) -> list[Tree]:
        annotating = (pair for pair in clause.qualifiers if pair[0] not in LOGICAL_QUALIFIERS)
        return [("Annotation", self._property(key), _text(value)) for key, value in annotating]

    def _property(self, tag: str) -> str:
        iri = PROPERTIES.get(tag) or (self._ids.iri(tag) if ":" in tag else OBO_IN_OWL + tag)
        key = f"<{escape_iri(iri)}>"
        self._used[key] = None
        return key

    def _iri(self, id_: str) -> str:
        return f"<{self._ids.iri(id_)}>"
