"""What an OBO file says in OWL, by OBO 1.4 and, where that is silent, as the OWL API has it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from ontopart.formats.obo.clauses import Clause, Frame, Quoted, Xref, xrefs_in
from ontopart.formats.obo.identifiers import Identifiers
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
_BOUNDS = {"cardinality": "Exact", "minCardinality": "Min", "maxCardinality": "Max"}
# An axiom, and the clauses that state it.
Stated = tuple[Tree, Sequence[Clause]]


def _text(value: str) -> str:
    return literal(Text(value))


class Translation:
    def __init__(self, header: list[Clause], identifiers: Identifiers) -> None:
        self._header, self._ids = header, identifiers
        self._namespaces = [own for own in header if own.tag == "default-namespace"]
        self._used: dict[str, None] = {}

    def ontology(self, frames: Iterable[Frame]) -> Tree:
        iris, ids = [f"<{escape_iri(self._ids.ontology)}>"], self._ids
        facts: list[Tree] = []
        for clause in self._header:
            if clause.tag == "data-version" and len(iris) == 1:
                iris.append(f"<{escape_iri(f'{OBO}{ids.name}/{clause.text}/{ids.name}.owl')}>")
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
        for clause in self._header:
            if clause.tag == "owl-axioms":
                whole = clause._replace(value=clause.line.partition(":")[2])
                yield from axioms_in(parse_ontology(whole.text))

    def axioms(self, frame: Frame) -> Iterator[Stated]:
        if frame.kind not in ("Term", "Typedef"):
            yield from self._instance(frame)
            return
        subject, clauses, kind = self._iri(frame.id), frame.clauses, "Class"
        if frame.kind == "Typedef":
            is_metadata = any(own[1:3] == ("is_metadata_tag", "true") for own in clauses)
            kind = "AnnotationProperty" if is_metadata else "ObjectProperty"
        yield ("Declaration", (kind, subject)), ()
        if not any(own.tag == "namespace" for own in clauses):
            clauses = [*clauses, *(own._replace(tag="namespace") for own in self._namespaces)]
        if frame.id in self._ids.shorthands and kind != "Class":
            yield self._assertion(subject, "shorthand", _text(frame.id)), ()
        for tag, form in (("intersection_of", "Intersection"), ("union_of", "Union")):
            if kind == "Class" and (parts := [own for own in clauses if own.tag == tag]):
                members = [self._class_expression(own) for own in parts]
                whole = (f"Object{form}Of", *members) if members[1:] else members[0]
                notes = dict.fromkeys(note for own in parts for note in self._qualifiers(own))
                yield ("EquivalentClasses", *notes, subject, whole), parts
                clauses = [own for own in clauses if own.tag != tag]
        for clause in clauses:
            logical = self._of_class if kind == "Class" else self._of_relation
            if axiom := logical(subject, clause, kind):
                yield (axiom[0], *self._qualifiers(clause), *axiom[1:]), [clause]
            elif pair := self._annotation(clause):
                yield ("AnnotationAssertion", *pair[:-1], subject, pair[-1]), [clause]
            if clause.tag == "alt_id":
                yield from (
                    (own, ()) for own in self._merged(self._iri(clause.text), subject, kind)
                )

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

    def _of_class(self, subject: str, clause: Clause, _: str) -> Tree | None:
        if clause.tag == "relationship" and self._ids.is_metadata(clause.words[0]):
            key, value = map(self._iri, clause.words[:2])
            return "AnnotationAssertion", key, subject, value
        if clause.tag in ("is_a", "relationship", "equivalent_to", "disjoint_from"):
            given, child = dict(clause.qualifiers), (subject,)
            if "gci_relation" in given and "gci_filler" in given:
                ends = self._iri(given["gci_relation"]), self._iri(given["gci_filler"])
                child = (("ObjectIntersectionOf", subject, ("ObjectSomeValuesFrom", *ends)),)  # type: ignore[assignment]
            name = {"equivalent_to": "EquivalentClasses", "disjoint_from": "DisjointClasses"}
            return name.get(clause.tag, "SubClassOf"), *child, self._class_expression(clause)
        return None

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
        if name := {
            "inverse_of": "Inverse",
            "equivalent_to": "Equivalent",
            "disjoint_from": "Disjoint",
        }.get(tag):
            return f"{name}ObjectProperties", subject, next(others)
        if tag in ("holds_over_chain", "equivalent_to_chain", "transitive_over"):
            chain = (subject, *others) if tag == "transitive_over" else others
            return "SubObjectPropertyOf", ("ObjectPropertyChain", *chain), subject
        if tag == "relationship" and self._ids.is_metadata(clause.words[0]):
            return "AnnotationAssertion", next(others), subject, next(others)
        return None

    def _annotation(self, clause: Clause) -> Tree | None:
        """Its own annotations, its property and its value."""
        tag, notes = clause.tag, self._qualifiers(clause)
        if not clause.value:
            return None
        if tag == "property_value" and len(words := clause.words) > 1:
            self._used[key := self._iri(words[0])] = None
            if words[2:] and words[2] != "xsd:string":
                return *notes, key, f"{_text(words[1])}^^{self._iri(words[2])}"
            is_text = words[2:] or isinstance(words[1], Quoted)
            return *notes, key, _text(words[1]) if is_text else self._iri(words[1])
        if tag in ("xref", "xref_analog") and (xrefs := xrefs_in(clause.value)):
            return *notes, *self._xref(xrefs[0])
        if tag in ("def", "expand_expression_to", "expand_assertion_to") or tag.endswith("synonym"):
            text, *more = clause.words
            notes += (("Annotation", *self._xref(own)) for own in clause.listed_xrefs)
            if tag.endswith("synonym"):
                scope = more.pop(0) if more and more[0] in SCOPES else tag.partition("_")[0].upper()
                tag = scope if scope in SCOPES else "RELATED"
                notes += (("Annotation", self._property("type"), self._iri(t)) for t in more[:1])
            return *notes, self._property(tag), _text(text)
        if tag in BOOLEAN_TAGS:
            return *notes, self._property(tag), f"{_text(clause.text)}^^<{XSD}boolean>"
        spelt = self._iri if tag in ID_TAGS else _text
        return *notes, self._property(tag), spelt(clause.text.strip())

    def _vocabulary(self, clause: Clause) -> Iterator[Tree]:
        """A subset or a type of synonym."""
        with suppress(ValueError):
            id_, name, *scope = clause.words
            subject, is_subset = self._iri(id_), clause.tag == "subsetdef"
            yield "Declaration", ("AnnotationProperty", subject)
            notes = self._qualifiers(clause)
            yield "SubAnnotationPropertyOf", *notes, subject, self._property(clause.tag)
            yield self._assertion(subject, "comment" if is_subset else "name", _text(name))
            yield from (self._assertion(subject, "scope", self._property(own)) for own in scope[:1])

    def _merged(self, old: str, new: str, kind: str) -> Iterator[Tree]:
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
        own = (pair for pair in clause.qualifiers if pair[0] not in LOGICAL_QUALIFIERS)
        return [("Annotation", self._property(key), _text(value)) for key, value in own]

    def _property(self, tag: str) -> str:
        iri = PROPERTIES.get(tag) or (self._ids.iri(tag) if ":" in tag else OBO_IN_OWL + tag)
        self._used[key := f"<{escape_iri(iri)}>"] = None
        return key

    def _iri(self, id_: str) -> str:
        return f"<{self._ids.iri(id_)}>"
