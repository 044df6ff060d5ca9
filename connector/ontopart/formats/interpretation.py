"""From what documents state to an Ontology."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import Mask, mask, strings
from ontopart.formats.owl.axioms import read_axioms
from ontopart.formats.owl.entities import read_annotations, read_declarations
from ontopart.formats.owl.triples import TripleIndex
from ontopart.formats.statements import Statements
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Ontology
from ontopart.model.rows import DOMAIN_KINDS, RANGE_KINDS, Kind
from ontopart.model.tables import Flag, FlagBits, Links
from ontopart.model.vocabulary import OBO_IN_OWL, OWL, SKOS, SKOS_XL, STANDARD_PREFIXES

# These say what kind of thing a class is, and are none themselves.
_NO_CLASSES = (OWL + "Thing", OWL + "Nothing", SKOS + "Concept")
# Nor are these, where they are all the classes that a thesaurus declares.
_SKOS_KINDS = (
    SKOS + "ConceptScheme",
    SKOS + "Collection",
    SKOS + "OrderedCollection",
    SKOS_XL + "Label",
)
_UNORDERED_KINDS = (Kind.DISJOINT, Kind.RELATED)


def interpret(statements: Statements) -> Ontology:
    """Make an Ontology of statements.

    It takes the fragments and triples out of `statements`, so that each can go once it is read.
    """
    fragments, statements.fragments = statements.fragments, []
    if statements.is_plain_graph:
        return Ontology.of(fragments, is_plain_graph=True)
    if statements.triples:
        triples, statements.triples = TripleIndex(statements.triples), []
        fragments += [read_declarations(triples, statements.contents), *read_annotations(triples)]
        fragments += read_axioms(triples, fragments)
        del triples
    properties = {form.property for fragment in fragments for form in fragment.links.forms}
    fragments.append(Fragment.of_entities(strings(properties - {None})))
    return _type_by_use(Ontology.of(fragments))


def _type_by_use(stated: Ontology) -> Ontology:
    """Make classes and properties of what is used as one, and drop links that say nothing."""
    flags, links = stated.flags.copy(), stated.links
    namespaces = STANDARD_PREFIXES.values()
    is_built_in = np.any([mask(pc.starts_with(stated.ids, item)) for item in namespaces], axis=0)
    others = stated.has(Flag.CLASS) & ~stated.has(Flag.CONCEPT)
    is_thesaurus = stated.has(Flag.CONCEPT).any() and set(
        stated.ids.filter(others).to_pylist()
    ) <= {*_NO_CLASSES, *_SKOS_KINDS}
    no_classes = _NO_CLASSES + (_SKOS_KINDS if is_thesaurus else ())
    is_no_class = np.zeros(flags.size, bool)
    is_no_class[[item for item in map(stated.number_of, no_classes) if item is not None]] = True
    flags[is_no_class] = 0
    is_built_in |= is_no_class
    # Converters from OBO once filed obsolete terms below this class.
    to_retired = links.take(links.targets == stated.number_of(OBO_IN_OWL + "ObsoleteClass"))
    retired = to_retired.of_kind(Kind.SUBCLASS)
    flags[np.concatenate((retired.sources, retired.targets))] |= Flag.OBSOLETE

    def has(bits: int) -> Mask:
        return (flags & bits).astype(bool)

    is_untyped = has(Flag.RDF_PROPERTY) & ~has(Flag.DATA_PROPERTY | Flag.ANNOTATION_PROPERTY)
    flags[is_untyped] |= Flag.OBJECT_PROPERTY
    may_be_class = has(Flag.CLASS) | ~(is_built_in | has(Flag.DATATYPE))
    may_be_property = has(Flag.PROPERTY) | ~(is_built_in | has(Flag.ANNOTATION_PROPERTY))

    # Links between classes. The last entry of `is_usable` is for those with no property.
    is_range, is_domain = links.has_kind(*RANGE_KINDS), links.has_kind(*DOMAIN_KINDS)
    is_subproperty = links.has_kind(Kind.SUBPROPERTY)
    between_classes = ~(is_range | is_domain | is_subproperty)
    by_form = [stated.number_of(form.property) if form.property else -1 for form in links.forms]
    properties = np.array(by_form, np.int32)[links.form_of]
    is_usable = np.append(may_be_property & ~has(Flag.DATA_PROPERTY), True)[properties]
    on_class = between_classes & is_usable
    kept = on_class & may_be_class[links.sources] & may_be_class[links.targets]

    # Domains and ranges. A range may be a datatype.
    of_property = may_be_property[links.sources] & ~is_no_class[links.targets]
    kept |= of_property & (is_range | (is_domain & may_be_class[links.targets]))
    on_class |= of_property & (is_domain | (is_range & ~has(Flag.DATA_PROPERTY)[links.sources]))

    classes = np.concatenate((links.sources[between_classes], links.targets[on_class]))
    flags[classes[may_be_class[classes]]] |= Flag.CLASS
    used = np.concatenate((properties[properties >= 0], links.sources[is_range | is_domain]))
    flags[used[may_be_property[used] & ~has(Flag.PROPERTY)[used]]] |= Flag.OBJECT_PROPERTY
    is_subproperty &= may_be_property[links.sources]
    _type_subproperties(flags, links.take(is_subproperty), may_be_property)
    links = links.take(kept | (is_subproperty & may_be_property[links.targets]))

    is_typed = has(Flag.CLASS | Flag.PROPERTY)
    # The bits from ANNOTATION_PROPERTY up have served their purpose.
    flags = np.where(is_typed, flags % Flag.ANNOTATION_PROPERTY, 0).astype(np.uint16)
    texts = stated.texts
    if not is_typed[texts.entities].all():
        texts = texts.take(np.flatnonzero(is_typed[texts.entities]))
    is_typed[links.of_kind(*RANGE_KINDS).targets] = True
    return replace(stated, flags=flags, texts=texts, links=_orient_symmetric_links(links)).only(
        is_typed
    )


def _type_subproperties(flags: FlagBits, links: Links, may_be_property: Mask) -> None:
    """Give an undeclared property the kind of one above or below it, or else of an object's."""
    ends = np.stack((links.sources, links.targets))

    def is_open() -> Mask:
        return np.asarray(may_be_property[ends] & (flags[ends] & Flag.PROPERTY == 0))

    for kind in (Flag.OBJECT_PROPERTY, Flag.DATA_PROPERTY):
        while (reached := is_open() & (flags[ends] & kind).any(axis=0)).any():
            flags[ends[reached]] |= kind
    flags[ends[is_open()]] |= Flag.OBJECT_PROPERTY


def _orient_symmetric_links(links: Links) -> Links:
    """Turn each link that has no direction so that it runs from the lower id."""
    turned = links.has_kind(*_UNORDERED_KINDS) & (links.targets < links.sources)
    if not turned.any():
        return links
    return links._replace(
        sources=np.where(turned, links.targets, links.sources),
        targets=np.where(turned, links.sources, links.targets),
    ).distinct()
