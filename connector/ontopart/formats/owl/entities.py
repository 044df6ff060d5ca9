"""Reading declarations and annotations out of triples."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import encoded, mask, strings
from ontopart.formats.owl import terms
from ontopart.formats.owl.triples import TripleIndex, TripleTable, Value
from ontopart.model.fragments import Fragment
from ontopart.model.rows import Text
from ontopart.model.tables import Flag, TextForm
from ontopart.model.vocabulary import local_name, short_id


def read_declarations(triples: TripleIndex, contents: Counter[str]) -> Fragment:
    """Things of any other type are counted in `contents`."""
    table = triples[terms.TYPE]
    table = table.where(table.has_named_object)
    codes, kinds = encoded(table.objects)
    flags = np.array([terms.FLAGS_OF_TYPE.get(kind, 0) for kind in kinds], np.uint16)[codes]
    is_declared = (flags > 0) & table.has_named_subject
    for kind, count in zip(kinds, np.bincount(codes[~is_declared]).tolist(), strict=False):
        contents[f"things of type {local_name(kind)}"] += count
    subjects = table.subjects.filter(is_declared)
    return Fragment.of_entities(subjects, flags[is_declared] | Flag.DECLARED)


def read_annotations(triples: TripleIndex) -> Iterator[Fragment]:
    forms = {predicate: TextForm(field) for predicate, field in terms.TEXTS.items()}
    forms |= {p: TextForm("synonyms", scope=scope) for p, scope in terms.SYNONYM_SCOPES.items()}
    forms |= {predicate: TextForm(field) for predicate, field in terms.IDS.items()}
    for predicate, form in forms.items():
        for table in _texts(triples, predicate):
            codes, languages = encoded(table.languages)
            own = [form._replace(language=language) for language in languages]
            texts = table.objects
            if form.field in ("replacements", "suggestions"):
                # OBO writes an id where OWL has the IRI.
                texts = strings(map(short_id, texts.to_pylist()))
            yield Fragment.of_texts(table.subjects, texts, codes, own)
    for table in _texts(triples, terms.DEPRECATED):
        values = pc.utf8_lower(pc.utf8_trim_whitespace(table.objects))
        is_true = pc.match_substring_regex(values, "^(true|1)$")
        yield Fragment.of_entities(table.subjects.filter(is_true), Flag.OBSOLETE)


def _texts(triples: TripleIndex, predicate: str) -> Iterator[TripleTable]:
    """Named subjects with texts that are not blank."""
    if not len((whole := triples[predicate]).subjects):
        return
    on_nodes = whole.where(~whole.is_literal)
    for table in (whole, *TripleTable.of_rows(_texts_of_nodes(triples, on_nodes))):
        is_text = mask(pc.not_equal(pc.utf8_trim_whitespace(table.objects), "")) & table.is_literal
        yield table.where(is_text & table.has_named_subject)


def _texts_of_nodes(triples: TripleIndex, table: TripleTable) -> Iterator[tuple[str, str, Value]]:
    """A synonym or definition may hang on a node of its own."""
    texts = defaultdict(list)
    for predicate in terms.NODE_TEXTS if len(table.objects) else ():
        own = triples[predicate]
        is_wanted = mask(pc.is_in(own.subjects, table.objects)) & own.is_literal
        for node, text in own.where(is_wanted).pairs():
            texts[node].append(text)
    for subject, node in table.node_pairs():
        field = terms.IDS.get(table.predicate)
        own_id = [Text(node)] if field and terms.is_named(node) else []
        for text in texts.get(node, own_id) if field in (None, "xrefs") else own_id:
            yield subject, table.predicate, text
