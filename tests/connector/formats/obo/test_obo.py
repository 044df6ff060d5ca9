import pyhornedowl
import pytest

import ontopart
from ontopart.formats import read
from ontopart.formats.obo import flat_file
from ontopart.model.rows import Link
from support.data import public
from support.ontologies import content, links
from support.syntaxes import OBO


def term(write, lines, rest=""):
    return read(
        write("o.obo", f"ontology: x\nidspace: my urn:mine:\n\n[Term]\nid: X:1\n{lines}\n{rest}")
    )


def test_pato_agrees_with_horned_owls_translation(write):
    path = public("formats/pato.obo")
    translated = pyhornedowl.open_ontology_from_string(path.read_text("utf-8"), "obo")
    ours, theirs = read(path), read(write("pato.owl", translated.save_to_string("rdf")))
    between_classes = ("SCO", "SCO_RESTRICTION", "DISJOINT_WITH")
    assert {link for link in links(ours) if link.kind in between_classes} == {
        link for link in links(theirs) if link.kind in between_classes
    }
    for iri, entity in ours.entities.items():
        assert not entity.is_class or entity == theirs.entities[iri]


@pytest.mark.parametrize(
    ("line", "label"),
    [
        ("name: plain ! a comment", "plain"),
        ('name: with modifier {source="x"} ! and comment', "with modifier"),
        ("name: 3-{[amino]methyl}", "3-{[amino]methyl}"),
        ("name: not!a comment \\! nor this", "not!a comment ! nor this"),
        ("  name:   a\\Wb\\, c  ", "a b, c"),
    ],
)
def test_comments_and_modifiers_are_not_part_of_a_name(write, line, label):
    assert term(write, line).label_of(OBO + "X_1") == label


def test_texts_as_old_and_careless_files_write_them(write):
    lines = """
        def: "A \\"pump\\" ! not a comment" [PMID:1]
        synonym: "cor" EXACT latin [] {note="x"}
        synonym: "ticker" []
        narrow_synonym: "atrium" []
        xref: NIST Chemistry WebBook:22325-47-9 "CAS Registry Number"
        is_obsolete: true ! gone
    """
    entity = term(write, lines).entities[OBO + "X_1"]
    assert entity.definitions == (('A "pump" ! not a comment', ""),)
    assert entity.synonyms == (
        ("atrium", "", "narrow"),
        ("cor", "", "exact"),
        ("ticker", "", "related"),
    )
    assert (entity.xrefs, entity.obsolete) == (("NIST Chemistry WebBook:22325-47-9",), True)


def test_relations_take_their_iris_from_typedefs_that_come_later(write):
    lines = """
        relationship: part_of my:2 {minCardinality="1", maxCardinality="2"}
        relationship: near https://example.org/3
        relationship: seen_in X:4
        is_a: X:5 {gci_relation="part_of", gci_filler="X:6"}
        union_of: X:7
    """
    rest = (
        "[Typedef]\nid: part_of\nxref: BFO:0000050\n[Typedef]\nid: seen_in\nis_metadata_tag: true\n"
    )
    found, one = term(write, lines, rest + "[Instance]\nid: X:8\ninstance_of: X:1\n"), OBO + "X_1"
    assert links(found) == {
        Link(
            one, "SCO_RESTRICTION", "urn:mine:2", OBO + "BFO_0000050", "MINQUALIFIEDCARDINALITY", 1
        ),
        Link(
            one, "SCO_RESTRICTION", "urn:mine:2", OBO + "BFO_0000050", "MAXQUALIFIEDCARDINALITY", 2
        ),
        Link(one, "SCO_RESTRICTION", "https://example.org/3", OBO + "x#near", "SOME"),
        Link(one, "REFERS_TO", OBO + "X_5"),
        Link(OBO + "X_7", "SCO", one),
    }
    assert OBO + "X_8" not in found.entities


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("is_a:", "line 6: expected an id"),
        ("relationship: part_of ! X:2", "line 6: expected two ids"),
        ('def: "cut short', "line 6: expected text in double quotes"),
        ("id: X:2", "line 6: X:1 has a second id"),
        ("\n[Term]\nname: nameless", "line 7: this stanza has no id"),
        ("[Term", "line 6: expected a heading"),
    ],
)
def test_a_broken_line_is_named(write, lines, message):
    with pytest.raises(ontopart.SourceError, match=message):
        term(write, lines)


@pytest.mark.parametrize("part_bytes", [1, 5000])
def test_a_file_reads_the_same_in_any_number_of_parts(write, monkeypatch, part_bytes):
    stanzas = "".join(
        f'[Term]\nid: X:{n}\nname: n{n}\nsynonym: "s" EXACT []\nis_a: X:{n // 3}\n'
        f"relationship: part_of X:{n // 7}\n\n"
        for n in [*range(200), 5]
    )
    text = f"ontology: x\n{stanzas}[Typedef]\nid: part_of\nxref: BFO:0000050\n"
    whole = content(read(write("o.obo", text)))
    monkeypatch.setattr(flat_file, "_PART_BYTES", part_bytes)
    assert content(read(write("o.obo", text))) == whole
    assert len(whole[1]) == 400
    with pytest.raises(
        ontopart.SourceError, match=f"line {text.count(chr(10)) + 1}: expected an id"
    ):
        read(write("o.obo", text + "is_a:"))


def test_a_partition_needs_no_definition_and_yet_names_a_broken_one(write):
    path = write("o.obo", '[Term]\nid: X:1\nname: one\ndef: "a text" []\n')
    (entity,) = read(path, detail="outline").entities.values()
    assert (entity.labels, entity.definitions) == ((("one", ""),), ())
    with pytest.raises(ontopart.SourceError, match="line 3: expected text in double quotes"):
        ontopart.partition(write("o.obo", '[Term]\nid: X:1\ndef: "cut short'))
