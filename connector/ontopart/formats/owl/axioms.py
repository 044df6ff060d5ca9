"""Reading links out of OWL, RDFS and SKOS triples.

A link of kind SCO, SCO_RESTRICTION or DISJOINT_WITH is made only where the axiom entails it. Any
other class that an axiom names gets a REFERS_TO link, which claims nothing.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

import pyarrow as pa
import pyarrow.compute as pc

from ontopart._util.columns import Strings, concatenate, encode_distinct, mask, positions
from ontopart.errors import warn
from ontopart.formats.owl import terms
from ontopart.formats.owl.expressions import Expressions
from ontopart.formats.owl.terms import is_named
from ontopart.formats.owl.triples import TripleIndex, TripleTable
from ontopart.formats.source import limits
from ontopart.model.fragments import Fragment
from ontopart.model.rows import Kind, Link
from ontopart.model.tables import Flag, LinkForm
from ontopart.model.vocabulary import OWL

_ALTERNATIVE = {Kind.DOMAIN: Kind.DOMAIN_INCLUDES, Kind.RANGE: Kind.RANGE_INCLUDES}
# Links to it are dropped, but their other end still counts as a class.
_THING = OWL + "Thing"


def read_axioms(triples: TripleIndex, declarations: Sequence[Fragment]) -> list[Fragment]:
    """Read the links that triples state.

    The two forms that make up most of a large ontology are read in bulk, and the rest singly.
    """
    fragments = []
    for predicate, (kind, backwards) in terms.PLAIN_LINKS.items():
        sources, targets = triples[predicate].named_ends(backwards=backwards)
        fragments.append(Fragment.of_links(sources, targets, [LinkForm(kind)]))
    table = triples[terms.SUBCLASS]
    table = table.where(~(table.has_named_subject & table.has_named_object))
    restrictions, rest = _existential_restrictions(triples, table)
    values = triples[OWL + "hasValue"].objects
    classes = concatenate(
        fragment.ids.filter(fragment.flags & Flag.CLASS > 0) for fragment in declarations
    )
    expressions = Expressions(triples, set(classes.filter(pc.is_in(classes, values)).to_pylist()))
    links = _Axioms(triples, expressions).links(rest)
    return [*fragments, restrictions, Fragment.of_link_rows(links)]


def _existential_restrictions(
    triples: TripleIndex, table: TripleTable
) -> tuple[Fragment, TripleTable]:
    """Read the axioms `A SubClassOf p some B` with all three named, and return the rest."""

    def look_up(predicate: str) -> Strings:
        nodes = triples[predicate]
        nodes = nodes.where(nodes.has_named_object)
        rows = positions(table.objects, nodes.subjects)
        return nodes.objects.take(pa.array(rows, mask=rows < 0))

    properties, fillers = look_up(terms.ON_PROPERTY), look_up(OWL + "someValuesFrom")
    is_plain = table.has_named_subject & ~table.is_literal
    is_plain &= mask(properties.is_valid()) & mask(fillers.is_valid())
    properties, fillers = properties.filter(is_plain), fillers.filter(is_plain)
    codes, distinct = encode_distinct(properties)
    forms = [LinkForm(Kind.SUBCLASS_RESTRICTION, iri, "SOME") for iri in distinct]
    links = Fragment.of_links(table.subjects.filter(is_plain), fillers, forms, codes)
    return links, table.where(~is_plain)


class _Axioms:
    """Reads the axioms that have a class expression in them, one at a time."""

    def __init__(self, triples: TripleIndex, expressions: Expressions) -> None:
        self._triples, self._expressions = triples, expressions

    def links(self, subclass_axioms: TripleTable) -> Iterator[Link]:
        """Yield every link. Each of the `subclass_axioms` has an expression on a side."""
        for child, parent in subclass_axioms.node_pairs():
            if not is_named(child):
                yield from self._general(child, parent)
            else:
                yield from self._below(child, parent, Kind.SUBCLASS_RESTRICTION)
        for left, right in self._pairs(terms.EQUIVALENT):
            yield from self._equivalence(left, right)
        for iri in self._expressions.named():
            yield from self._definition(iri, iri)
        yield from self._disjointness()
        for predicate, kind in terms.DOMAINS_AND_RANGES.items():
            for iri, expression in self._pairs(predicate):
                if is_named(iri):
                    yield from self._domain_or_range(iri, kind, expression)

    def _pairs(self, predicate: str) -> Iterator[tuple[str, str]]:
        return self._triples[predicate].node_pairs()

    def _equivalence(self, left: str, right: str) -> Iterator[Link]:
        if is_named(left) and is_named(right):
            yield Link(left, Kind.EQUIVALENT, right)
        elif is_named(left):
            yield from self._definition(left, right)
        elif is_named(right):
            yield from self._definition(right, left)
        else:
            yield from self._general(left, right)

    def _definition(self, iri: str, expression: str) -> Iterator[Link]:
        expressions = self._expressions
        if expression not in expressions.unions:
            yield from self._below(iri, expression, Kind.EQUIVALENT_RESTRICTION)
            return
        yield Link(iri, Kind.SUBCLASS, _THING)
        for member in expressions.flatten(expression, expressions.unions):
            if is_named(member):
                yield Link(member, Kind.SUBCLASS, iri)
            else:
                yield from self._references(iri, member)

    def _below(self, iri: str, expression: str, kind_if_restriction: str) -> Iterator[Link]:
        """Yield the links that follow from a class lying below an expression."""
        expressions = self._expressions
        yield Link(iri, Kind.SUBCLASS, _THING)
        for part in expressions.flatten(expression, expressions.intersections):
            restriction = expressions.restriction(part)
            if part != expression and is_named(part):
                yield Link(iri, Kind.SUBCLASS, part)
            elif restriction and is_named(restriction.filler) and not restriction.is_inverse:
                kind = kind_if_restriction if part == expression else Kind.SUBCLASS_RESTRICTION
                yield Link(
                    source=iri,
                    kind=kind,
                    target=restriction.filler,
                    property=restriction.property,
                    restriction=restriction.type,
                    cardinality=restriction.cardinality,
                )
            elif is_named(negated := expressions.complements.get(part)):
                yield Link(iri, Kind.DISJOINT, str(negated))
            else:
                yield from self._references(iri, part)

    def _references(self, iri: str, expression: str) -> Iterator[Link]:
        for other, on_property in self._expressions.classes_in(expression):
            yield Link(iri, Kind.REFERS_TO, other, on_property)

    def _classes(self, node: str) -> list[tuple[str, str | None]]:
        return [(node, None)] if is_named(node) else list(self._expressions.classes_in(node))

    def _general(self, left: str, right: str) -> Iterator[Link]:
        """Link each class on the left of a general class axiom to each on its right."""
        sources, targets = self._classes(left), self._classes(right)
        yield from (Link(iri, Kind.SUBCLASS, _THING) for iri, _ in sources + targets)
        if len(sources) * len(targets) > limits.AXIOM_PAIRS:
            warn(f"an axiom on {sources[0][0]} links too many pairs of classes, and is left out.")
            return
        for (source, source_property), (target, target_property) in product(sources, targets):
            yield Link(source, Kind.REFERS_TO, target, target_property or source_property)

    def _disjointness(self) -> Iterator[Link]:
        for pair in self._pairs(terms.DISJOINT):
            yield from self._all_disjoint(pair)
        groups = self._triples.of_type(OWL + "AllDisjointClasses")
        for node, head in self._pairs(terms.MEMBERS):
            if node in groups:
                yield from self._all_disjoint(self._expressions.items(head))
        for iri, head in self._pairs(terms.DISJOINT_UNION):
            members = self._expressions.items(head)
            yield from self._all_disjoint(members)
            if not is_named(iri):
                continue
            for member in members:
                if is_named(member):
                    yield Link(member, Kind.SUBCLASS, iri)
                else:
                    yield from self._references(iri, member)

    def _all_disjoint(self, members: Sequence[str]) -> Iterator[Link]:
        named = [member for member in members if is_named(member)]
        yield from (Link(iri, Kind.SUBCLASS, _THING) for iri in named)
        if len(named) > limits.DISJOINT_MEMBERS:
            warn(
                f"the disjointness of {len(named):,} classes, among them {named[0]}, is left out: "
                f"the limit is {limits.DISJOINT_MEMBERS} to an axiom. No partition depends on it."
            )
        else:
            yield from (Link(one, Kind.DISJOINT, other) for one, other in combinations(named, 2))

    def _domain_or_range(self, iri: str, kind: str, expression: str) -> Iterator[Link]:
        if is_named(expression):
            yield Link(iri, kind, expression)
            return
        for part in self._expressions.flatten(expression, self._expressions.intersections):
            if is_named(part):
                yield Link(iri, kind, part)
                continue
            for other, on_property in self._expressions.classes_in(part):
                # The filler of a restriction is not itself in the domain.
                if on_property is None:
                    yield Link(iri, _ALTERNATIVE.get(kind, kind), other)
