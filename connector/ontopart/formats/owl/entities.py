"""Reading declarations and annotations out of triples."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product

import numpy as np
import pyarrow.compute as pc

from flowcluster.hierarchy.ancestry import reachable
from ontopart._util.columns import Strings, concatenate, encode_distinct, mask, rows_of, strings
from ontopart.formats.owl import terms
from ontopart.formats.owl.expressions import Expressions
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
    yield from _other_names(triples)
    yield _subsets(triples)


def _other_names(triples: TripleIndex) -> Iterator[Fragment]:
    """Yield the titles and other names of whatever has no label, as its synonyms."""
    tables = [table for predicate in terms.OTHER_NAMES for table in _texts(triples, predicate)]
    for table in tables:
        nameless = table.where(~mask(pc.is_in(table.subjects, _labels(triples)[0])))
        codes, languages = encode_distinct(nameless.languages)
        forms = [TextForm("synonyms", language, "alternative") for language in languages]
        yield Fragment.of_texts(nameless.subjects, nameless.objects, codes, forms)


def _labels(triples: TripleIndex) -> tuple[Strings, Strings]:
    """Return the subject and the text of each label."""
    predicates = (predicate for predicate, field in terms.TEXTS.items() if field == "labels")
    tables = [table for predicate in predicates for table in _texts(triples, predicate)]
    return concatenate(table.subjects for table in tables), concatenate(
        table.objects for table in tables
    )


def _subsets(triples: TripleIndex) -> Fragment:
    """Return each class's OBO subsets by local name, and its SKOS collections by label too."""
    tagged = triples[terms.IN_SUBSET]
    tagged = tagged.where(tagged.has_named_subject)
    pairs = {
        (member, local_name(subset)) for member, subset in rows_of(tagged.subjects, tagged.objects)
    }
    if members := _members_of_collections(triples):
        names = {
            collection: [local_name(collection)]
            for collection in members
            if terms.is_named(collection)
        }
        for subject, label in rows_of(*_labels(triples)):
            names.get(subject, []).append(label)
        for collection, known_as in names.items():
            # A collection may hold others.
            inside = reachable(members[collection], lambda member: members.get(member, ()))
            pairs.update(product(filter(terms.is_named, inside), known_as))
    rows = sorted(pairs)
    ids, subsets = strings(member for member, _ in rows), strings(name for _, name in rows)
    return Fragment.of_texts(ids, subsets, np.zeros(len(rows), np.int32), [TextForm("subsets")])


def _members_of_collections(triples: TripleIndex) -> dict[str, list[str]]:
    members = defaultdict(list)
    for collection, member in triples[terms.MEMBER].node_pairs():
        members[collection].append(member)
    if lists := list(triples[terms.MEMBER_LIST].node_pairs()):
        expressions = Expressions(triples, set())
        for collection, head in lists:
            members[collection] += expressions.items(head)
    return members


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
