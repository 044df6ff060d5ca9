"""Labels and links that triples state through other properties than the usual ones."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow.compute as pc
from scipy import sparse

from flowcluster.arrays import Columns
from ontopart._util.columns import Mask, concatenated, encoded, joined, mask, rows_of, strings
from ontopart.formats.originals import Triples
from ontopart.formats.owl import terms
from ontopart.formats.owl.triples import TripleIndex, TripleTable
from ontopart.model.rows import Kind
from ontopart.model.vocabulary import OBO_IN_OWL, RDFS, SKOS, SKOS_XL

_LABEL, _PREFERRED = RDFS + "label", SKOS + "prefLabel"
_INVERSES = dict(
    pair
    for ends in ((SKOS + "broader", SKOS + "narrower"), (terms.ABOVE, terms.BELOW))
    for pair in (ends, ends[::-1])
)


def complete(triples: TripleIndex, documents: Iterable[Triples]) -> set[str]:
    """Adds to the `triples`, and returns the further properties that were read for that."""
    meanings = _meanings(triples)
    # These were not known to matter when the documents were parsed.
    wanted = {f"<{own}>" for own in meanings}
    rows = (own for parse in documents if wanted for own in parse() if own[1] in wanted)
    text = "".join(f"{s} {p} {o} .\n" for s, p, o in rows).encode()
    found = TripleTable.of_n_quads(text, list(meanings)) if text else []
    for table in found:
        if meanings[table.predicate] not in (_LABEL, _PREFERRED):
            triples.add(table._replace(predicate=meanings[table.predicate]))
    preferred = [triples[own] for own in (_PREFERRED, SKOS_XL + "prefLabel")]
    if any(len(table.subjects) for table in preferred):
        _add_labels(triples, triples.pop(_LABEL), preferred)
    for meaning in (_PREFERRED, _LABEL):
        for table in (own for own in found if meanings[own.predicate] == meaning):
            _add_labels(triples, table, [*preferred, triples[_LABEL]])
    if len(triples[terms.ABOVE].subjects) or len(triples[terms.BELOW].subjects):
        for table in TripleTable.of_rows(_shortest_steps(triples)):
            triples.add(table)
    return set(meanings)


def _meanings(triples: TripleIndex) -> dict[str, str]:
    """By sub-property, at any depth, the known one that it entails."""
    below, inverses = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    for own, above in triples[RDFS + "subPropertyOf"].node_pairs():
        below[above].append(own)
    for one, other in triples[terms.INVERSE].node_pairs():
        inverses[one].append(other)
        inverses[other].append(one)
    links = (own for own, (kind, _) in terms.PLAIN_LINKS.items() if kind != Kind.SUBPROPERTY)
    known = [*links, terms.ABOVE, terms.BELOW, _PREFERRED, _LABEL]
    waiting, found = [(own, own) for own in known], dict[str, str]()
    for own, meaning in waiting:
        others = [(other, meaning) for other in below[own]]
        others += ((other, _INVERSES[meaning]) for other in inverses[own] if meaning in _INVERSES)
        for other, theirs in others:
            # SKOS's own mapping properties lead to other thesauri.
            if not (other in found or other in terms.PREDICATES or other.startswith(SKOS)):
                found[other] = theirs
                waiting.append((other, theirs))
    return found


def _add_labels(triples: TripleIndex, table: TripleTable, better: list[TripleTable]) -> None:
    """Where one of the `better` has another label in that language, it is a synonym."""

    def is_among_better(*columns: int) -> Mask:
        own, *others = (joined(*(t[c] for c in columns), separator=" ") for t in (table, *better))
        return mask(pc.is_in(own, concatenated(others).drop_null()))

    is_outranked = is_among_better(1, 3)
    triples.add(table.where(~is_outranked)._replace(predicate=_LABEL))
    synonyms = table.where(is_outranked & ~is_among_better(1, 2, 3))
    triples.add(synonyms._replace(predicate=OBO_IN_OWL + "hasExactSynonym"))


def _shortest_steps(triples: TripleIndex) -> Iterator[tuple[str, str, str]]:
    """A transitive link becomes a direct one where no other path joins its ends."""
    from flowcluster.hierarchy.ancestry import depths_of

    def upward(predicate: str, backwards: bool) -> list[tuple[str, str]]:
        table = triples[predicate]
        ends = table.where(table.has_named_subject & table.has_named_object)[1:3]
        return list(rows_of(*(ends[::-1] if backwards else ends)))

    plain = terms.PLAIN_LINKS.items()
    direct = {
        pair for p, (kind, back) in plain if kind == Kind.SUBCLASS for pair in upward(p, back)
    }
    pairs = sorted(direct.union(upward(terms.ABOVE, False), upward(terms.BELOW, True)))
    codes, names = encoded(strings(end for pair in pairs for end in pair))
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
            waiting = [parent] if parents.size > 1 else []
            while waiting:
                if (own := waiting.pop()) not in reached:
                    reached.add(own)
                    waiting += kept[own]
