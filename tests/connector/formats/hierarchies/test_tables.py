"""Hierarchies in tables, and all that can then be done with them."""

import openpyxl
import pytest
import rdflib

import ontopart
from ontopart.formats import read
from ontopart.model.vocabulary import OBO
from support import shell
from support.data import CASES
from support.ontologies import content, labelled_edges, links, nodes, read_with

TOOLS = {"saw>tool", "drill>tool", "hacksaw>saw"}
RF2 = "id\teffectiveTime\tactive\tmoduleId\t"


def subclasses(ontology):
    assert {link.kind for link in links(ontology)} == {"SCO"}
    return labelled_edges(ontology)


@pytest.mark.parametrize(
    "text",
    [
        "Parent ID;Name;Code\n;tool;1\n1;saw;2\n1;drill;3\n2;hacksaw;4\n",
        "Tools, 2026\n\nid,label,parent_id,parent_name\n1,tool,0,\n2,saw,1.0,tool\n3,drill,1.0,tool\n4,hacksaw,2.0,saw\n",
        "term\tbroader\ntool\tNULL\nsaw\ttool\ndrill\tTool\nhacksaw\tsaw\n",
        "# id\tname\tis_a\n1\ttool\t1\n2\tsaw\ttool\n3\tdrill\t1\n4\thacksaw\t2\n",
        "id,label,synonyms,parent\n1,tool,a;b,\n2,saw,c;d,1\n3,drill,e;f,1\n4,hacksaw,g;h,2\n",
        "Level 1,Level 2,Level 3\ntool,saw,hacksaw\ntool,drill,\n",
        "L1,L2,L3\ntool,,\n,saw,\n,,hacksaw\n,drill,\n",
        "category,subcategory,name\ntool,saw,hacksaw\n,drill,\n",
        "Species,Genus,Family\nhacksaw,saw,tool\ndrill,,tool\n",
    ],
)
def test_a_hierarchy_as_people_lay_it_out(write, text):
    assert subclasses(read(write("tools.csv", text))) == TOOLS


@pytest.mark.parametrize(
    "rows",
    ["c,a|b,", 'c,"a, b",', "c,a; b,", "c,a,b", "c,a,\nc,b,", 'c,"a\nb",', "c,\"['a', 'b']\","],
)
def test_several_parents(write, rows):
    found = read(write("o.csv", f"id,parent 1,parent 2\na\nb\n{rows}\n"))
    assert subclasses(found) == {"c>a", "c>b"}


def test_texts_are_kept_and_a_comma_in_a_label_parts_nothing(write):
    text = 'definition,parent,Alt labels,id,label,obsolete\n"Sour.\n# 1",,x|y,A,"acid, fatty"\n,"acid, fatty",,B,b\n,A,,C,c,TRUE\n'
    found = read(write("o.csv", text))
    own = found.entities["A"]
    assert ([s.value for s in own.synonyms], own.definitions[0].value) == (["x", "y"], "Sour.\n# 1")
    assert labelled_edges(found) == {"b>acid,_fatty"}


def test_a_name_under_two_parents_is_two_classes(write):
    found = read(write("o.csv", "level1,level2\nsaws,Other\ndrills,Other\n"))
    assert nodes(found) == ["drills", "drills > Other", "saws", "saws > Other"]


def test_curies_become_iris_and_other_ids_stay():
    assert nodes(read(CASES / "robot-template.csv"))[0] == OBO + "EX_1"
    assert nodes(read(CASES / "id-label-parent.xlsx")) == ["T1", "T2", "T3", "T4"]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("child,parent\nsaw,tool\ndrill,tool\nhacksaw,saw\ntool\n", "id=child"),
        ("Begriff;Ober, 1\ntool;\nsaw;tool\ndrill;tool\nhacksaw;saw\n", "id=Begriff,parent=Ober, 1"),
        ("tool,\nsaw,tool\ndrill,tool\nhacksaw,saw\n", {"id": "1", "parent": "2"}),
        ("A,B,C\ntool,saw,hacksaw\ntool,drill\n", {"level": ["A", "B", "C"]}),
    ],
)  # fmt: skip
def test_the_columns_option_settles_what_they_hold(write, text, columns):
    assert subclasses(read_with(write("o.csv", text), columns=columns)) == TOOLS


def test_child_and_parent_stay_an_edge_list(write):
    assert {link.kind for link in links(read(write("o.csv", "child,parent\na,b\n")))} == {"EDGE"}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("id,label,parent\n1,x,\n2,x,\n3,y,x\n", {}, "line 4: 'x' is the label of 1 and of 2"),
        ("id,label,parent\n1,a,b,c\n", {}, "line 2: expected 3 fields, not 4"),
        ("sku_id,shop_id,parent\n1,2,3\n", {}, "'sku_id', 'shop_id', 'parent'.*--columns"),
        ("a,b\n1,2\n", {"columns": "id=a,parent=c"}, "no column 'c'. Its columns are 'a', 'b'"),
    ],
)
def test_an_unclear_table_is_refused(write, text, options, message):
    with pytest.raises(ontopart.SourceError, match=message):
        read_with(write("o.csv", text), **options)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,parent\na,\nb,z\nc,y\n", "have no row are added: 2. The first is 'z' on line 3"),
        ("id,label,parent\na,x,\n,y,a\n", "no id are left out: 1. The first is on line 3"),
        ("id,parent,part_of\na,,\nb,a,\nc,,b\n", "column 'part_of' is left out"),
        ("id,parent\na,\n#b,a\n", "comments, and left out: 1"),
        ("a,b\nID,SC %\nX:1,\nX:2,X:1 or X:3\n", "nested expressions are left out: 1"),
    ],
)
def test_what_a_table_loses_is_told(write, text, message):
    with pytest.warns(ontopart.OntopartWarning, match=message):
        read(write("o.csv", text))


def test_a_template_with_lists_restrictions_and_annotations(write):
    text = (
        "Id\tName\tParents\tWhole\tSame\tAlso\n"
        "ID\tA rdfs:label\tSC % SPLIT=|\tSC 'part of' some %\tEC %\tA oboInOwl:hasExactSynonym SPLIT=|\n"
        "X:1\tsaw and file\nX:2\tpart\nX:3\tblade\tpart|X:4\tsaw and file\t\ta|b\nX:4\tmetal\n"
        "X:5\tedge\t\t\tmetal and (BFO:0000050 some blade)\n"
    )
    found = read(write("o.tsv", text))
    assert labelled_edges(found) == {"blade>part", "blade>metal", "blade>saw_and_file", "edge>metal", "edge>blade"}  # fmt: skip
    assert len(found.entities[OBO + "X_3"].synonyms) == 2


def test_a_workbook_with_numbers_merged_cells_and_several_sheets(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Tools")
    for row in ["Our tools"], [], ["ID", "Name", "Parent"], [1, "tool"], [2, "saw", 1], [3, "drill"], [4, "hacksaw", 2]:  # fmt: skip
        sheet.append(row)
    sheet.merge_cells("C5:C6")
    book.save(path := tmp_path / "o.xlsx")
    with pytest.warns(ontopart.OntopartWarning, match="only 'Tools' is read"):
        assert subclasses(read(path)) == TOOLS
    assert nodes(read_with(path, sheet="Tools")) == ["1", "2", "3", "4"]
    with pytest.raises(ontopart.SourceError, match=r"no sheet 'x'.*'Tools'"):
        read_with(path, sheet="x")
    sheet["XFD1048576"] = "far"
    book.save(path)
    with pytest.raises(ontopart.SourceError, match="spans 1,048,576 rows"):
        read(path)


def test_rf2_takes_the_latest_rows_of_any_type_and_the_descriptions_beside_them(write):
    rows = ["1 2020 1 9 102 101 116680003", "2 2020 1 9 103 101 116680003", "2 2021 0 9 103 101 116680003", "3 2020 1 9 104 102 77"]  # fmt: skip
    text = RF2 + "sourceId destinationId typeId\n" + "\n".join(rows)
    terms = ['5 2020 1 9 101 en 900000000000003001 "tool', "6 2020 0 9 102 en 900000000000003001 old", "7 2020 1 9 102 en 900000000000013009 saw"]  # fmt: skip
    described = RF2 + "conceptId languageCode typeId term\n" + "\n".join(terms)
    write("sct2_Description_Full-en_X.txt", described.replace(" ", "\t"))
    found = read(write("sct2_Relationship_Full_X.txt", text.replace(" ", "\t")))
    assert labelled_edges(found) == {'saw>"tool', "104>saw"}


@pytest.mark.parametrize("syntax", ["turtle", "rdfxml", "obo"])
@pytest.mark.parametrize("name", ["id-parent.csv", "id-label-parent.xlsx", "robot-template.csv"])
def test_a_table_is_exported_as_ontologies(tmp_path, name, syntax):
    first = ontopart.export_modules(CASES / name, tmp_path / "out", max_size=2, format=syntax)
    root = next((tmp_path / "out").glob("root.*"))
    assert subclasses(read(root)) == TOOLS
    assert syntax == "obo" or len(rdflib.Graph().parse(root))
    assert list(ontopart.partition(CASES / name, previous=tmp_path / "out")) == list(first)


def test_two_tables_are_matched_by_labels_and_never_by_their_ids(write):
    other = write("other.csv", "id,label,parent\nT1,piano,\nT2,tool,\nT3,saw,T2\n")
    found = ontopart.match(CASES / "id-label-parent.csv", other)
    assert {(own.source, own.target) for own in found} == {("T1", "T2"), ("T2", "T3")}


def test_the_shell_shows_a_tables_topics(write):
    path = write("o.csv", "A,B\n" + "".join(f"{p},{p}{n}\n" for p in ("saw", "drill") for n in range(9)))  # fmt: skip
    assert "drill" in shell.ontopart("topics", path, "--columns", "level=A,level=B").stdout


@pytest.mark.parametrize("name", ["odd.csv", "kgx_edges.tsv", "robot-template.csv"])
def test_a_table_is_the_same_in_the_database(db, write, tmp_path, name):
    write("odd.csv", "id,label,parent,synonym\nT 1/é,tool,,kit\nT2,saw,T 1/é\n3,,T2\n")
    write("robot-template.csv", (CASES / "robot-template.csv").read_text())
    write("kgx_nodes.tsv", (CASES / "kgx_nodes.tsv").read_text())
    write(
        "kgx_edges.tsv", (CASES / "kgx_edges.tsv").read_text() + "e3\tEX:4\tbiolink:pulls\tEX:2\n"
    )
    db.run(tmp_path / name, "o")
    assert [m[:2] for m in db.partition("o")] == [
        m[:2] for m in ontopart.partition(tmp_path / name)
    ]
    assert db.cluster_of("o", "saw") is not None
    db.export_modules("o", tmp_path / "a")
    ontopart.export_modules(tmp_path / name, tmp_path / "b")
    stored, original = (read(tmp_path / own / "root.ttl") for own in "ab")
    assert labelled_edges(stored) == labelled_edges(original) != set()
    assert len(content(stored)[0]) == len(content(original)[0])


def test_a_template_may_have_a_column_of_notes(write):
    text = "Id,Name,Parent,Notes\nID,LABEL,SC %,ask Kim\nEX:1,tool,,\nEX:2,saw,tool,checked\n"
    assert subclasses(read(write("t.csv", text))) == {"saw>tool"}


def test_a_header_that_is_a_comment_may_stand_below_a_title(write):
    text = "Tools\n\n#id,label,parent\n1,tool,\n2,saw,1\n"
    assert subclasses(read(write("t.csv", text))) == {"saw>tool"}


def test_sodium_is_no_gap_in_a_level(write):
    text = "L1,L2,L3\nmetal,Na,NA\n"
    assert subclasses(read(write("t.csv", text))) == {"Na>metal"}


def test_the_subtasks_of_two_tables_are_exported(write, tmp_path):
    text = "id,label,parent\n1,tool,\n2,saw,1\n"
    ontopart.match(write("a.csv", text), write("b.csv", text)).export_subtasks(tmp_path / "out")
    modules = (tmp_path / "out" / "modules").iterdir()
    assert [subclasses(read(module)) for module in modules] == [{"saw>tool"}] * 2
