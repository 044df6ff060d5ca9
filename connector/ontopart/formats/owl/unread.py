"""Telling of triples that were meant as links, and are not read as any."""

from collections import Counter
from collections.abc import Collection, Iterable

import pyarrow.compute as pc

from ontopart._util.columns import mask, strings
from ontopart.formats.omissions import Omissions
from ontopart.formats.originals import Triples
from ontopart.formats.owl import terms
from ontopart.formats.owl.triples import TripleIndex
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import SKOS, local_name


def tell_unread_links(source: str, triples: TripleIndex, read: Collection[str]) -> None:
    """`read` are the properties that are known by what they entail."""
    omissions = Omissions(source)
    for table in triples.tables():
        name = local_name(table.predicate)
        if table.predicate in (*terms.PLAIN_LINKS, terms.EQUIVALENT, terms.ABOVE, terms.BELOW):
            kind, is_unread = f"{name} links to a text are left out", table.is_literal
            if table.predicate.startswith(SKOS) and not is_unread.any():
                kind = f"{name} links of concepts with no IRI are left out"
                is_unread = ~(table.has_named_subject & table.has_named_object)
        elif table.predicate not in terms.PREDICATES and table.predicate not in read:
            kinds = (own for own, flags in terms.FLAGS_OF_TYPE.items() if flags & Flag.CLASS)
            classes = strings(set().union(*map(triples.of_type, kinds)))
            kind = f"links by {table.predicate}, which is not the standard property, are left out"
            is_unread = mask(pc.is_in(table.subjects, classes))
        else:
            continue
        if is_unread.any():
            first = (own[is_unread.argmax()].as_py() for own in table[1:3])
            omissions.add(None, kind, " to ".join(map(local_name, first)), int(is_unread.sum()))
    omissions.tell()


def unread_predicates(triples: TripleIndex, documents: Iterable[Triples]) -> Counter[str]:
    """The links that the documents have, if they have none that is read."""
    if any(len(triples[own].subjects) for own in (*terms.PLAIN_LINKS, *terms.DOMAINS_AND_RANGES)):
        return Counter()
    found = (p[1:-1] for parse in documents for _, p, o in parse() if o[0] == "<")
    return Counter(f"links by {own}" for own in found if own != terms.TYPE)
