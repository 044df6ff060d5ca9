"""What a parent is: every job that asks which classes lie above which asks here.

A superclass is what the ontology states as one. A parent is that or, in a plain graph, what an edge
leads to. The hierarchy that topics follow adds the wholes that a class is part of.
"""

import re
from typing import Any

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns
from flowcluster.hierarchy.ancestry import list_reachable
from ontopart._util.columns import Indices, Mask, rows_of
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Kind
from ontopart.model.tables import Flag, LinkForm, Links
from ontopart.model.vocabulary import OBO, local_name

Ends = tuple[Indices, Indices]

PARENT_KINDS = (Kind.SUBCLASS, Kind.EDGE)
_PART_OF = OBO + "BFO_0000050"
# Converters from OBO prefix it, as in UNDEFINED_part_of.
_PART_OF_NAME = re.compile(r"(?:undefined|is|isa)?partof")
# RO's "regulates", and its negative and positive forms.
_REGULATES = {f"{OBO}RO_000221{digit}" for digit in "123"}
_REGULATES_NAME = re.compile(r"(?:positively|negatively)?regulates")


def part_of_properties(ontology: Ontology) -> set[str]:
    """Return the IRIs of BFO's "part of" and of any property whose name or label says so."""
    return {_PART_OF} | _properties_named(ontology, _PART_OF_NAME)


def regulation_links(ontology: Ontology) -> Links:
    """Return the links from each "regulation of X" to X, which themes keep together."""
    properties = _REGULATES | _properties_named(ontology, _REGULATES_NAME)
    links = ontology.links.of_kind(Kind.SUBCLASS_RESTRICTION, Kind.EQUIVALENT_RESTRICTION)
    regulates = [
        form.property in properties or _is_named(local_name(form.property or ""), _REGULATES_NAME)
        for form in links.forms
    ]
    return links.take(np.array(regulates, bool)[links.form_of])


def _properties_named(ontology: Ontology, pattern: re.Pattern[str]) -> set[str]:
    is_property = ontology.has(Flag.OBJECT_PROPERTY)
    labels = ontology.texts.take(np.flatnonzero(is_property[ontology.texts.entities]))
    labels = labels.of_field("labels")
    names = [(iri, local_name(iri)) for iri in ontology.ids.filter(is_property).to_pylist()]
    names += rows_of(ontology.ids.take(labels.entities), labels.values)
    return {iri for iri, name in names if _is_named(name, pattern)}


def superclass_links(ontology: Ontology) -> Links:
    """Return the links from each class to its stated superclasses."""
    return ontology.links.of_kind(Kind.SUBCLASS)


def parent_links(ontology: Ontology) -> Links:
    """Return the links from each class to its superclasses, or along a plain graph's edges."""
    return ontology.links.of_kind(*PARENT_KINDS)


def classes_below(ontology: Ontology, roots: list[int]) -> Mask:
    """Tell for each entity whether it is one of the roots, below one, or equivalent to such."""
    up, across = parent_links(ontology), ontology.links.of_kind(Kind.EQUIVALENT)
    # The walk starts at one more node, above all the roots.
    top = len(ontology.ids)
    parents = np.concatenate((up.targets, across.targets, across.sources, [top] * len(roots)))
    children = np.concatenate((up.sources, across.sources, across.targets, roots))
    down = sparse.csr_array((np.ones(parents.size), (parents, children)), (top + 1, top + 1))
    _, reached = list_reachable(Columns.from_rows_of(down), np.array([top]))
    return np.bincount(reached)[:top] > 0


def hierarchy_links(ontology: Ontology, part_of: set[str]) -> tuple[Links, Links]:
    """Return the links that lead up to a superclass or a whole, and the equivalences."""

    def leads_up(form: LinkForm) -> bool:
        # "Only" and "at most" do not say that there is a whole.
        has_whole = form.restriction == "SOME" or (
            bool(form.cardinality) and not (form.restriction or "").startswith("MAX")
        )
        is_restriction = form.kind in (Kind.SUBCLASS_RESTRICTION, Kind.EQUIVALENT_RESTRICTION)
        is_part = form.property in part_of or _is_named(
            local_name(form.property or ""), _PART_OF_NAME
        )
        return form.kind == Kind.SUBCLASS or (is_restriction and is_part and has_whole)

    links = ontology.links
    is_upward = np.array(list(map(leads_up, links.forms)), bool)[links.form_of]
    return links.take(is_upward), links.of_kind(Kind.EQUIVALENT)


def hierarchy_matrix(upward: Ends, equivalences: Ends, size: int) -> Any:
    """Return a matrix with a row of parents for each class, without the links that end at -1.

    A class that has no place but as another's equivalent, as most of DBpedia's links to other
    vocabularies have, counts as below that one.
    """
    children, parents = _drop_loose_ends(upward)
    is_placed = np.bincount(np.concatenate((children, parents)), minlength=size) > 0
    one, other = _drop_loose_ends(equivalences)
    # If neither has a place, the ontology's own class is more likely the one that states the link.
    is_swapped = is_placed[one] | ~is_placed[other]
    aliases, originals = np.where(is_swapped, other, one), np.where(is_swapped, one, other)
    kept = ~is_placed[aliases]
    ends = np.concatenate((children, aliases[kept])), np.concatenate((parents, originals[kept]))
    return sparse.csr_array((np.ones(ends[0].size, bool), ends), (size, size))


def _drop_loose_ends(ends: Ends) -> Ends:
    sources, targets = ends
    kept = (sources >= 0) & (targets >= 0) & (sources != targets)
    return sources[kept].astype(np.int32), targets[kept].astype(np.int32)


def _is_named(name: str, pattern: re.Pattern[str]) -> bool:
    return bool(pattern.fullmatch(re.sub(r"[\W_]", "", name.lower())))
