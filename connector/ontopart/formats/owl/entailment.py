"""Labels and links that triples state through other properties than the usual ones."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow.compute as pc
from scipy import sparse

from flowcluster.arrays import Columns
from ontopart._util.columns import (
    Mask,
    Strings,
    concatenate,
    encode_distinct,
    join_columns,
    mask,
    rows_of,
    strings,
)
from ontopart.formats.originals import Triples
from ontopart.formats.owl import terms
from ontopart.formats.owl.triples import TripleIndex, TripleTable
from ontopart.model.rows import Kind
from ontopart.model.vocabulary import OBO_IN_OWL, RDFS, SKOS, SKOS_XL

_LABEL, _PREFERRED = RDFS + "label", SKOS + "prefLabel"
_INVERSES = {
    SKOS + "broader": SKOS + "narrower",
    SKOS + "narrower": SKOS + "broader",
    terms.ABOVE: terms.BELOW,
    terms.BELOW: terms.ABOVE,
}


def add_entailed(triples: TripleIndex, documents: Iterable[Triples]) -> set[str]:
    """Add the triples that sub-properties and inverses entail, and return those properties."""
    meanings = _meanings(triples)
    found = _read_again(documents, list(meanings))
    for table in found:
        if meanings[table.predicate] not in (_LABEL, _PREFERRED):
            triples.add(table._replace(predicate=meanings[table.predicate]))
    preferred = [triples[predicate] for predicate in (_PREFERRED, SKOS_XL + "prefLabel")]
    if any(len(table.subjects) for table in preferred):
        _add_labels(triples, triples.pop(_LABEL), preferred)
    for meaning in (_PREFERRED, _LABEL):
        for table in found:
            if meanings[table.predicate] == meaning:
                _add_labels(triples, table, [*preferred, triples[_LABEL]])
    if len(triples[terms.ABOVE].subjects) or len(triples[terms.BELOW].subjects):
        triples.add(*TripleTable.of_rows(_shortest_steps(triples)))
    return set(meanings)


def _read_again(documents: Iterable[Triples], predicates: list[str]) -> list[TripleTable]:
    """Return the triples with predicates that were not known to matter at the first parse."""
    if not predicates:
        return []
    wanted = {f"<{predicate}>" for predicate in predicates}
    text = "".join(
        f"{subject} {predicate} {value} .\n"
        for parse in documents
        for subject, predicate, value in parse()
        if predicate in wanted
    )
    return TripleTable.of_n_quads(text.encode(), predicates) if text else []


def _meanings(triples: TripleIndex) -> dict[str, str]:
    """Return the known property that each sub-property or inverse entails, at any depth."""
    below, inverses = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    for iri, above in triples[RDFS + "subPropertyOf"].node_pairs():
        below[above].append(iri)
    for one, other in triples[terms.INVERSE].node_pairs():
        inverses[one].append(other)
        inverses[other].append(one)
    links = (iri for iri, (kind, _) in terms.PLAIN_LINKS.items() if kind != Kind.SUBPROPERTY)
    known = [*links, terms.ABOVE, terms.BELOW, _PREFERRED, _LABEL]
    waiting, found = [(iri, iri) for iri in known], dict[str, str]()
    for iri, meaning in waiting:
        others = [(other, meaning) for other in below[iri]]
        others += ((other, _INVERSES[meaning]) for other in inverses[iri] if meaning in _INVERSES)
        for other, other_meaning in others:
            # SKOS's own mapping properties lead to other thesauri.
            if not (other in found or other in terms.PREDICATES or other.startswith(SKOS)):
                found[other] = other_meaning
                waiting.append((other, other_meaning))
    return found


def _add_labels(triples: TripleIndex, table: TripleTable, better: list[TripleTable]) -> None:
    """Add a table's texts as labels, or as synonyms where a `better` table has the language."""

    def is_among_better(*columns: str) -> Mask:
        def keys_of(labels: TripleTable) -> Strings:
            return join_columns(*(getattr(labels, column) for column in columns), separator=" ")

        return mask(pc.is_in(keys_of(table), concatenate(map(keys_of, better)).drop_null()))

    is_outranked = is_among_better("subjects", "languages")
    triples.add(table.where(~is_outranked)._replace(predicate=_LABEL))
    synonyms = table.where(is_outranked & ~is_among_better("subjects", "objects", "languages"))
    triples.add(synonyms._replace(predicate=OBO_IN_OWL + "hasExactSynonym"))


def _shortest_steps(triples: TripleIndex) -> Iterator[tuple[str, str, str]]:
    """Yield a direct link for each transitive one whose ends no other path joins."""
    # Late, since it loads Numba.
    from flowcluster.hierarchy.ancestry import depths_of, reachable

    def upward(predicate: str, *, backwards: bool) -> set[tuple[str, str]]:
        return set(rows_of(*triples[predicate].named_ends(backwards=backwards)))

    direct = {
        pair
        for predicate, (kind, backwards) in terms.PLAIN_LINKS.items()
        if kind == Kind.SUBCLASS
        for pair in upward(predicate, backwards=backwards)
    }
    transitive = upward(terms.ABOVE, backwards=False) | upward(terms.BELOW, backwards=True)
    pairs = sorted(direct | transitive)
    codes, names = encode_distinct(strings(end for pair in pairs for end in pair))
    graph = sparse.csr_array((np.ones(len(pairs)), (codes[::2], codes[1::2])), (len(names),) * 2)
    depths, kept = depths_of(Columns.from_rows_of(graph)), defaultdict[int, list[int]](list)
    for node in np.argsort(depths, kind="stable").tolist():
        parents = graph.indices[graph.indptr[node] : graph.indptr[node + 1]]
        reached = {node}
        for parent in parents[np.argsort(-depths[parents], kind="stable")].tolist():
            is_direct = (names[node], names[parent]) in direct
            if parent in reached and not is_direct:
                continue
            kept[node].append(parent)
            if not is_direct:
                yield names[node], SKOS + "broader", names[parent]
            if parents.size > 1:
                reached |= reachable([parent], kept.__getitem__)
