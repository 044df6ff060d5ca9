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
    """Warn of the triples that look like links, unless their property is among those `read`."""
    omissions = Omissions(source)
    for table in triples.tables():
        name = local_name(table.predicate)
        if table.predicate in (*terms.PLAIN_LINKS, terms.EQUIVALENT, terms.ABOVE, terms.BELOW):
            kind, is_unread = f"{name} links to a text are left out", table.is_literal
            if table.predicate.startswith(SKOS) and not is_unread.any():
                kind = f"{name} links of concepts with no IRI are left out"
                is_unread = ~(table.has_named_subject & table.has_named_object)
        elif table.predicate not in terms.PREDICATES and table.predicate not in read:
            kinds = (iri for iri, flags in terms.FLAGS_OF_TYPE.items() if flags & Flag.CLASS)
            classes = strings(set().union(*map(triples.of_type, kinds)))
            kind = f"links by {table.predicate}, which is not the standard property, are left out"
            is_unread = mask(pc.is_in(table.subjects, classes))
        else:
            continue
        if is_unread.any():
            first = (ends[is_unread.argmax()].as_py() for ends in (table.subjects, table.objects))
            omissions.add(None, kind, " to ".join(map(local_name, first)), int(is_unread.sum()))
    omissions.tell()


def unread_predicates(triples: TripleIndex, documents: Iterable[Triples]) -> Counter[str]:
    """Count the documents' links by predicate, if they have none that is read."""
    known = (*terms.PLAIN_LINKS, *terms.DOMAINS_AND_RANGES)
    if any(len(triples[predicate].subjects) for predicate in known):
        return Counter()
    found = (key[1:-1] for parse in documents for _, key, value in parse() if value.startswith("<"))
    return Counter(f"links by {predicate}" for predicate in found if predicate != terms.TYPE)
