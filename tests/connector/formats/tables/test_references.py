"""Mappings as other tools and spreadsheets save them."""

import pytest

import ontopart
from ontopart.formats.tables.references import NO_TERM, read_reference, read_verdicts

YAML = ["curie_map:", "  a: http://a.org/", '  b: "http://b.org/"', "license: http://c.org/"]
HEAD = "subject_id\tpredicate_id\tobject_id\tpredicate_modifier\n"
ROW = "a:1\tskos:exactMatch\tb:1\t\n"
PAIR = ("http://a.org/1", "http://b.org/1")


def commented(form="#{}\n"):
    return "".join(form.format(line) for line in YAML)


@pytest.mark.parametrize(
    "text",
    [
        commented() + HEAD + ROW,
        commented("# {}\n") + HEAD + ROW,
        commented("#{}\t\t\t\r\n") + HEAD + ROW,
        (commented("#{}\t\t\t\n") + HEAD + ROW).replace("\t", ";"),
        '#curie_map: {a: "http://a.org/", b: http://b.org/}\n' + HEAD + ROW,
        commented() + HEAD + ROW.replace("skos:", "http://www.w3.org/2004/02/skos/core#"),
        commented() + HEAD + ROW + "a:2\tskos:exactMatch\tsssom:NoTermFound\n" + "sssom:NoTermFound\tskos:exactMatch\tb:2\n",
        commented() + HEAD + ROW + "a:2\tskos:exactMatch\tb:2\tNot\n" + "a:3\tskos:broadMatch\tb:3\n",
    ],
)  # fmt: skip
def test_sssom_has_just_its_equivalence(write, text):
    assert read_reference(write("r.sssom.tsv", text)).equal == {PAIR}


def test_a_cell_beyond_the_header_is_left_out_with_a_warning(write):
    with pytest.warns(ontopart.OntopartWarning, match="no heading.*'see Kim' on line 6"):
        found = read_reference(
            write("r.tsv", commented() + HEAD + ROW.replace("\n", "\tsee Kim\n"))
        )
    assert found.equal == {PAIR}


def test_the_metadata_may_lie_beside_the_table(write):
    write("r.sssom.yml", "\n".join(YAML))
    assert read_reference(write("r.sssom.tsv", HEAD + ROW)).equal == {PAIR}


def test_verdicts_may_only_deny(write):
    rows = ROW.replace("\t\n", "\tNot\n") + "a:2\tskos:exactMatch\tsssom:NoTermFound\n"
    found = read_verdicts(write("r.tsv", commented() + HEAD + rows))
    denied = {(pair, "not exact", "") for pair in (PAIR, ("http://a.org/2", NO_TERM))}
    assert (found.equal, found.verdicts) == (set(), denied)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + ROW.replace("\t\n", "\tno\n"), "2.*must be Not or empty"),
        ("subject_id\ttarget\n", "no column object_id"),
        ("a\tb\n", "no row is headed subject_id"),
    ],
)
def test_a_damaged_table_is_refused(write, text, message):
    with pytest.raises(ontopart.SourceError, match=message):
        read_verdicts(write("r.tsv", text))


def test_edoal_is_read_and_its_expressions_are_counted(write):
    named = '<entity{}><e:Class rdf:about="{}"/></entity{}>'.format
    other = named(2, PAIR[1], 2)
    cells = named(1, PAIR[0], 1) + other, "<entity1><e:Class><e:and/></e:Class></entity1>" + other
    body = "".join(f"<map><Cell>{cell}<relation>=</relation></Cell></map>" for cell in cells)
    xml = f'<rdf:RDF xmlns:rdf="urn:rdf" xmlns:e="urn:e"><Alignment>{body}</Alignment></rdf:RDF>'
    with pytest.warns(ontopart.OntopartWarning, match="left out: 1. The first is number 2"):
        assert read_reference(write("r.rdf", xml)).equal == {PAIR}
