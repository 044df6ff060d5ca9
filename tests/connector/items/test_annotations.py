"""Tables of items and terms, as people and their tools save them."""

import gzip

import pandas
import pyarrow
import pytest

import ontopart
from support import shell

ONTOLOGY = "".join(
    f"[Term]\nid: T:{number}\nname: {name}\n{more}\n\n"
    for number, name, more in [
        (1, "heart", ""), (2, "valve, aortic", "is_a: T:1"), (3, "atrium", "is_a: T:1\nalt_id: T:33"),
        (4, "eye", ""), (5, "lens", "is_a: T:4"), (6, "iris", "is_a: T:4"),
        (7, "obsolete pupil", "is_obsolete: true\nreplaced_by: T:6"), (8, "obsolete humour", "is_obsolete: true"),
    ]
)  # fmt: skip
PAIRS = [("a", "T:2"), ("a", "T:3"), ("b", "T:3"), ("b", "T:5"), ("c", "T:6"), ("d", "T:1")]
COUNTS = {"heart": 3, "eye": 2}


@pytest.fixture
def source(write):
    return write("t.obo", ONTOLOGY)


def rows(template):
    return "".join(template.format(item=item, term=term) + "\n" for item, term in PAIRS)


def counts(source, annotations, **options):
    return {row.label: row.items for row in ontopart.rollup(source, annotations, **options)}


GAF = 'DB\tP{item}\t{item}\t%s\t{term}\tPMID:1\tIDA\t\tP\t5" end\t\tprotein\ttaxon:1\t20200101\tUs\t\t'
FILES = {
    "plain": "item\tterm\n" + rows("{item}\t{term}"),
    "no header": rows("{item},{term}"),
    "terms first": rows("{term}\t{item}"),
    "blanks": rows("{item} {term}"),
    "R": '"gene","go_id"\n' + rows('"1","{item}","{term}"'),
    "spreadsheet": ("\ufeffOur patients;\n\nPatient;HPO ID;\n" + rows("{item}; {term} ;") + ";;\n").replace("\n", "\r\n"),
    "blank heading": "gene,name,\n" + rows("{item},x,{term}"),
    "comments": "item\tterm\n# one\n" + rows("{item}\t{term}"),
    "several in a cell": "gene\tterms\na\tT:2, T:3\nb\tT:33|lens\nc\tT:6\nd\tT:1;\n",
    "labels": 'product,category\na,"valve, aortic"\nb,Atrium\nb,lens\nc,iris\nd,heart\n',
    "gene2go": "#tax_id\tGeneID\tGO_ID\tQualifier\n" + rows("9606\t{item}\t{term}\tenables") + "9606\td\tT:5\tNOT enables\n",
    "HPOA": "#version: 1\ndatabase_id\tdisease_name\tqualifier\thpo_id\tonset\n" + rows('{item}\t"Name\t\t{term}\tT:4') + "d\tName\tNOT\tT:5\t\n",
    "GAF": "!gaf-version: 2.2\n" + rows(GAF % "enables") + "!more\n" + GAF.format(item="d", term="T:5") % "NOT|enables",
    "packed": gzip.compress(rows("{item}\t{term}").encode("utf-16")),
}  # fmt: skip


@pytest.mark.parametrize("content", FILES.values(), ids=FILES)
def test_a_table_is_read_as_it_was_saved(source, write, content):
    assert counts(source, write("annotations.txt", content)) == COUNTS


def test_tables_in_memory_are_read_alike(source):
    frame = pandas.DataFrame(PAIRS, columns=["item", "term"]).replace({"a": "# 1", "b": 2})
    grouped = frame.groupby("item", sort=False)["term"].agg(list)
    table = pyarrow.table(dict(zip(("x", "y"), zip(*PAIRS, strict=True), strict=True)))
    for annotations in (frame, grouped.to_frame(), grouped.to_dict(), table):
        assert counts(source, annotations) == COUNTS


def test_columns_can_be_chosen(source, write):
    path = write("a.csv", "gene,family,was,now\n" + rows("{item},x,T:5,{term}"))
    assert counts(source, path, item_key="family", term_column="Now") == {"heart": 1, "eye": 1}
    with pytest.raises(ontopart.OptionError, match="one of gene, family, was, now"):
        counts(source, path, term_column="term")


def test_doubtful_terms_make_one_short_warning_and_a_replaced_one_counts(source):
    items = {"a": ["T:7"], "b": ["T:8"], "c": ["T:1", *(f"X:{number}" for number in range(999))]}
    with pytest.warns(ontopart.OntopartWarning) as caught:
        assert counts(source, items) == {"heart": 1, "eye": 1}
    (message,) = (str(warning.message) for warning in caught)
    assert len(message) < 200
    for words in ("999 are unknown", "1 is obsolete, and replaced (T:7)", "and left out (T:8)"):
        assert words in message


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("T:1\nT:2\n", "expected a column of items"),
        ("item\tterm\na\tGO:1\n", "names no class, such as T:1"),
        ("item\tterm\n", "no row below its header"),
        ("item,term\na,T:1\nb,valve, aortic\n", "line 3: expected 2 fields"),
    ],
)
def test_a_table_that_cannot_be_used_is_refused_with_its_cause(source, write, content, words):
    with pytest.raises(ontopart.SourceError, match=words):
        counts(source, write("a.txt", content))


def test_second_headers_and_rows_with_a_gap_are_counted(source, write):
    with pytest.warns(ontopart.OntopartWarning, match="repeat the header"):
        assert counts(source, write("a.csv", ("item,term\n" + rows("{item},{term}")) * 2)) == COUNTS
    with pytest.warns(ontopart.OntopartWarning, match="lack an item or a term are left out: 2"):
        assert counts(source, write("a.csv", rows("{item},{term}") + "e,\n,T:5\n")) == COUNTS


def test_an_item_stays_text_in_a_spreadsheet(source, write):
    path = write("a.tsv", "item\tterm\n=1+1\tT:2\n")
    printed = shell.ontopart("similar", source, "--annotations", path, "--like", "T:2", "-o", "-")
    assert printed.stdout.splitlines()[1].split("\t")[:3] == ["query", "1", "'=1+1"]


def test_an_item_with_a_name_may_have_only_negated_rows(source, write):
    text = "gene,name,term,qualifier\na,A,T:2,\nb,B,T:5,NOT\nc,C,T:3,\n"
    ranking = ontopart.similar(source, write("a.csv", text), ["T:2"])
    assert [(row.item, row.label) for row in ranking] == [("a", "A"), ("c", "C")]
