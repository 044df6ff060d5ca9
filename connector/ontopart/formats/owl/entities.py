"""Reading declarations and annotations out of triples."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import encode_distinct, mask, strings
from ontopart.formats.owl import terms
from ontopart.formats.owl.triples import TripleIndex, TripleTable, Value
from ontopart.model.fragments import Fragment
from ontopart.model.rows import Text
from ontopart.model.tables import Flag, TextForm
from ontopart.model.vocabulary import local_name, short_id


def read_declarations(triples: TripleIndex, contents: Counter[str]) -> Fragment:
    """Return the classes and properties that are declared, and count the rest in `contents`."""
    table = triples[terms.TYPE]
    table = table.where(table.has_named_object)
    codes, kinds = encode_distinct(table.objects)
    flags = np.array([terms.FLAGS_OF_TYPE.get(kind, 0) for kind in kinds], np.uint16)[codes]
    is_declared = (flags > 0) & table.has_named_subject
    for kind, count in zip(kinds, np.bincount(codes[~is_declared]).tolist(), strict=False):
        contents[f"things of type {local_name(kind)}"] += count
    subjects = table.subjects.filter(is_declared)
    return Fragment.of_entities(subjects, flags[is_declared] | Flag.DECLARED)


def read_annotations(triples: TripleIndex) -> Iterator[Fragment]:
    """Yield the labels, synonyms, definitions, ids and obsoletions that triples state."""
    forms = {predicate: TextForm(field) for predicate, field in terms.TEXTS.items()}
    forms |= {
        predicate: TextForm("synonyms", scope=scope)
        for predicate, scope in terms.SYNONYM_SCOPES.items()
    }
    forms |= {predicate: TextForm(field) for predicate, field in terms.IDS.items()}
    for predicate, form in forms.items():
        for table in _texts(triples, predicate):
            codes, languages = encode_distinct(table.languages)
            by_language = [form._replace(language=language) for language in languages]
            texts = table.objects
            if form.field in ("replacements", "suggestions"):
                # OBO writes an id where OWL has the IRI.
                texts = strings(map(short_id, texts.to_pylist()))
            yield Fragment.of_texts(table.subjects, texts, codes, by_language)
    for table in _texts(triples, terms.DEPRECATED):
        values = pc.utf8_lower(pc.utf8_trim_whitespace(table.objects))
        is_true = pc.match_substring_regex(values, "^(true|1)$")
        yield Fragment.of_entities(table.subjects.filter(is_true), Flag.OBSOLETE)


def _texts(triples: TripleIndex, predicate: str) -> Iterator[TripleTable]:
    """Yield the triples of a predicate that give a named subject a text that is not blank."""
    if not len((whole := triples[predicate]).subjects):
        return
    on_nodes = whole.where(~whole.is_literal)
    for table in (whole, *TripleTable.of_rows(_texts_of_nodes(triples, on_nodes))):
        is_text = mask(pc.not_equal(pc.utf8_trim_whitespace(table.objects), "")) & table.is_literal
        yield table.where(is_text & table.has_named_subject)


def _texts_of_nodes(triples: TripleIndex, table: TripleTable) -> Iterator[tuple[str, str, Value]]:
    """Yield the synonyms or definitions that hang on a node of their own."""
    texts = defaultdict(list)
    for predicate in terms.NODE_TEXTS if len(table.objects) else ():
        literals = triples[predicate]
        is_wanted = mask(pc.is_in(literals.subjects, table.objects)) & literals.is_literal
        for node, text in literals.where(is_wanted).pairs():
            texts[node].append(text)
    for subject, node in table.node_pairs():
        field = terms.IDS.get(table.predicate)
        iri_as_text = [Text(node)] if field and terms.is_named(node) else []
        for text in texts.get(node, iri_as_text) if field in (None, "xrefs") else iri_as_text:
            yield subject, table.predicate, text
