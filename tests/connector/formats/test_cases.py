"""Files of each kind that is easily misread. A warning that is not expected fails the test."""

import contextlib
import zipfile

import pytest

import ontopart
from ontopart.formats import read
from support import shell
from support.data import CASES
from support.ontologies import EX, edges, family, labelled_edges, nodes, turtle, weights

TOOLS = "saw>tool drill>tool hacksaw>saw"


def warning(pattern):
    return pytest.warns(ontopart.OntopartWarning, match=pattern) if pattern else contextlib.nullcontext()  # fmt: skip


@pytest.mark.parametrize(
    ("name", "count", "expected", "warned"),
    [
        *((f"anonymous-cycle.{syntax}", 2, "Saw>Tool", None) for syntax in ("ofn", "owx", "omn")),
        ("base-ends-in-hash.owx", 3, "Saw>Tool Hacksaw>Saw", None),
        ("swrl-empty-body.ofn", 2, "Pilot>Person", None),
        ("that.omn", 3, "Saw>Tool Drill>Tool Drill>Saw", None),
        ("has-key.omn", 3, "Saw>Tool", None),
        ("rule-with-facet.omn", 2, "Saw>Tool", None),
        ("super-class-of.omn", 3, "Saw>Tool Saw>Drill", None),
        ("onlysome.omn", 3, "Saw>Tool Drill>Saw Drill>Tool", None),
        ("two-mode-matrix.net", 5, "Ann>saw Ann>drill Bob>drill Bob>file", None),
        ("id-parent.csv", 4, TOOLS, None),
        ("id-label-parent.csv", 4, TOOLS, None),
        ("id-label-parent.xlsx", 4, TOOLS, None),
        ("robot-template.csv", 4, TOOLS, None),
        ("kgx_edges.tsv", 4, "saw>tool drill>tool", None),
        ("kgx_nodes.tsv", 4, "saw>tool drill>tool", None),
        ("rf2-relationships.txt", 4, "102>101 103>101 104>102", "no file of descriptions"),
        ("biogrid.tab3.txt", 4, "GEN1>GEN2 GEN2>GEN1 GEN2>GEN3 GEN3>GEN2 GEN3>GEN4 GEN4>GEN3", None),
        ("plain.graphml", 3, "saw>tool tool>saw drill>tool tool>drill", None),
        ("plain.gml", 3, "saw>tool tool>saw drill>tool tool>drill", None),
        ("plain.sif", 3, "saw>tool drill>tool", None),
        ("numbered.sif", 4, "1>2 2>3 4>3", None),
        ("interactions.sif", 5, "pA>pB pA>pC pC>pD", None),
        ("synonym-without-val.json", 2, "saw>tool", None),
        ("xref-without-val.json", 2, "saw>tool", None),
        ("obsolete-value.json", 2, "hammer>tool", None),
        ("obsolete-class.ttl", 2, "Hammer>Tool", None),
        ("catalog-xml-base.zip", 3, "Saw>Tool Tool>Artefact", None),
        ("catalog-longest-rewrite.zip", 3, "Saw>Tool Tool>Artefact", None),
        ("hash-names.tsv", 4, "python>#django C#>F#", "are comments.*: 2. The first is '#django' on line 2"),
        ("hash-quoted.csv", 3, "#django>python python>#flask", None),
        ("head-tail.tsv", 5, "nose>head ear>head head>tail tail>tuft", None),
        ("broader-transitive.ttl", 3, "oak>tree elm>tree", None),
        ("broader-iso.ttl", 3, "oak>tree trunk>tree", None),
        ("broader-subproperty.ttl", 3, "oak>tree elm>tree", None),
        ("owl-axioms.obo", 3, "hired_vehicle>car hired_vehicle>boat", None),
        ("pref-label.ttl", 2, "potato>vegetable", None),
        ("label-subproperty.ttl", 2, "canoe>boat", None),
        ("xml-literal.owl", 2, "CO2_gas>gas", None),
    ],
)  # fmt: skip
def test_the_graph_of_a_file(name, count, expected, warned):
    with warning(warned):
        found = read(CASES / name)
    assert (len(nodes(found)), labelled_edges(found)) == (count, set(expected.split()))


@pytest.mark.parametrize(
    ("name", "expected", "warned"),
    [
        ("hash-header.tsv", {"pA pB": 3, "pB pC": 1}, None),
        ("string-export.tsv", {"pA pB": 0.9, "pB pC": 0.8}, None),
        ("networkx-default.edgelist", {"a b": 1, "b c": 1, "c d": 2.5}, None),
        ("plain.graphml", {"n1 n0": 2, "n0 n1": 2, "n2 n0": 1, "n0 n2": 1}, None),
        ("blast-evalues.tsv", {"g1 g2": 200, "g3 g4": 150, "g2 g3": 2.39794}, "-log10"),
    ],
)
def test_the_weights_of_a_file(name, expected, warned):
    with warning(warned):
        assert weights(read(CASES / name)) == pytest.approx(expected)


def test_an_annotated_disjoint_union_keeps_its_edges():
    assert len(edges(read(CASES / "annotated-disjoint-union.omn"))) == 3


@pytest.mark.parametrize("name", ["catalog-xml-base", "catalog-longest-rewrite"])
def test_a_catalog_on_disk_is_read_as_in_an_archive(name, tmp_path):
    zipfile.ZipFile(CASES / f"{name}.zip").extractall(tmp_path)
    assert labelled_edges(read(tmp_path / f"{name}.ttl")) == {"Saw>Tool", "Tool>Artefact"}


def test_an_obo_prefix_may_hold_an_underscore():
    assert len(ontopart.partition(CASES / "underscore-prefix.ttl", prefix="EX:")) == 1


def test_windows_1252_is_read_with_a_warning():
    with warning("Windows-1252"):
        assert "joiner\u2019s râpe" in read(CASES / "windows-1252.obo").labels.to_pylist()


@pytest.mark.parametrize(
    "data",
    [
        "a,сердце\n".encode("cp1251"),
        "a,心臓と血管\n".encode("shift_jis"),
        "a,fenêtre élevée\n".encode("mac_roman"),
        "a,gałąź\n".encode("cp1250") + b"b,ko\xb3o\n",
        "a,râpe\n".encode() + b"b,r\xe2pe\n",
    ],
)
def test_another_code_page_is_not_taken_for_windows_1252(write, data):
    with pytest.raises(ontopart.SourceError, match="--encoding"):
        read(write("graph.csv", data))


@pytest.mark.parametrize("name", ["header", "group-first", "three-columns"])
def test_known_groups_in_a_table_under_any_headings(name):
    scores = ontopart.partition(CASES / "two-triangles.tsv").evaluate(CASES / f"truth-{name}.csv")
    assert (scores["groups"], scores["adjusted_rand"]) == (2, 1)


def test_the_encoding_is_that_of_the_known_groups_too():
    graph, truth = CASES / "two-triangles-cp1252.tsv", CASES / "truth-cp1252.csv"
    done = shell.ontopart("evaluate", graph, "--truth", truth, "--encoding", "cp1252", "--json")
    assert '"adjusted_rand": 1.0' in done.stdout
    assert "warning" not in done.stderr


def test_a_cap_beyond_any_integer_is_no_cap():
    found = (ontopart.partition(CASES / "two-triangles.tsv", keep=keep) for keep in (10**20, 0))
    assert list(next(found)) == list(next(found))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("o.yaml", (CASES / "not-a-graph.yaml").read_text(), "YAML, which is not read"),
        ("o.txt", (CASES / "not-a-graph.yaml").read_text(), "YAML, which is not read"),
        ("o.txt", "name: tools\nversion: two\n", "'name:' would be a node"),
        ("o.txt", "digraph G {\na -> b\n}\n", "DOT"),
        ("o.txt", "[server]\nport = 80\n", "settings"),
        ("o.txt", "begin {\nrun now;\n}\n", "nor plainly a list of edges"),
        ("o.xml", '<gexf xmlns="http://gexf.net/1.3"><graph/></gexf>', "<gexf>"),
        ("o.csv", "id,label\nT1,tool\nT2,saw\n", "'id', 'label'.*--columns"),
        ("o.csv", "Nr,Begriff,Oberbegriff\n1,Werkzeug,\n2,Säge,Werkzeug\n", "'Oberbegriff'.*--columns"),
        ("o.tsv", "id\tlabel\tcluster\tattractor\na\ta\t0\ttrue\n", "saved partition"),
    ],
)  # fmt: skip
def test_what_is_not_plainly_a_graph_is_refused(write, name, text, message):
    with pytest.raises(ontopart.SourceError, match=message):
        read(write(name, text))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("o.tsv", "a\tb\t1\nb\tc\t0\nc\td\t0\n", "weight 0 are left out: 2. The first is on line 2"),
        ("o.tsv", "x\ty\nsource\ttarget\na\tb\n", "above the header on line 2 are left out: 1"),
        ("o.csv", "source,target\na,b\nsource,target\nb,c\n", "repeat the header.*line 3"),
        ("o.csv", "gene1,gene2,pvalue\na,b,0.01\n", "p-values"),
        ("o.txt", "a b 1e-50\nb c 1e-20\n", "e-values"),
        ("o.txt", "1 binds 2\n2 binds 3\n3 binds 4\n4 cuts 1\n", "name it .sif"),
        ("o.csv", "Kind,Eltern\n" + "".join(f"{c},a\n" for c in "bcdefg"), "If that is a header"),
        ("o.txt", "heart\nliver\nleft lung\n", "list of names"),
        ("o.ttl", turtle(family("a", "b") + ':c rdfs:subClassOf "a" .'), "to a text are left out: 1. The first is 'c to a'"),
        ("o.ttl", turtle(family("a", "b") + ":c a owl:Class ; rdfs:subclassOf :a ."), "not the standard property"),
        ("o.ttl", turtle(":a a skos:Concept . [] skos:broader :a ."), "concepts with no IRI"),
        ("o.obo", "[Term]\nid: X:1\n[term]\nid: X:2\n", r"unknown heading.*'\[term\]' on line 3"),
        ("o.obo", "[Term]\nid: X:1\nisa: X:2\n", "'isa' on line 3"),
        ("o.graphml", '<graphml><graph><node id="a"/>\n<hyperedge/></graph></graphml>', "hyperedges.*line 2"),
    ],
)  # fmt: skip
def test_what_is_left_out_or_doubtful_is_told(write, name, text, message):
    with warning(message):
        read(write(name, text))


def test_a_graph_with_no_edge_says_what_the_file_holds(write):
    body = ":a a skos:Concept ; :under :b . :b a skos:Concept ."
    with warning(f"no edge joins its 2 classes.*links by {EX}under"):
        ontopart.partition(write("o.ttl", turtle(body)))


def test_a_transitive_link_is_an_edge_only_where_no_other_path_is(write):
    body = ":c skos:broader :b ; skos:broaderTransitive :a, :b, :c . :a skos:narrowerTransitive :b, :d ."
    assert edges(read(write("o.ttl", turtle(body)))) == {"c b", "b a", "d a"}


def test_sub_properties_count_at_any_depth_and_from_an_import(write):
    write("schema.ttl", turtle(":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf skos:narrower ."))
    body = f"<{EX}o> a owl:Ontology ; owl:imports <{EX}schema.ttl> . :a :p :b ."
    assert edges(read(write("o.ttl", turtle(body)))) == {"b a"}


def test_a_plain_label_keeps_its_angle_bracket(write):
    body = family("a", "b") + ':a rdfs:label "<5 <b>mm</b>" .'
    assert read(write("o.ttl", turtle(body))).label_of(EX + "a") == "<5 <b>mm</b>"


def test_foreign_synonyms_need_no_label(write):
    body = ':Cheese a owl:Class ; skos:altLabel "Käse"@de .'
    assert read(write("o.ttl", turtle(body))).label_of(EX + "Cheese") == "Cheese"


@pytest.mark.parametrize(("name", "shown"), [("Cheese", "Cheese"), ("C17", "Queijo")])
def test_a_readable_local_name_goes_before_a_foreign_label(write, name, shown):
    body = f':{name} a owl:Class ; rdfs:label "Queijo"@pt .'
    assert read(write("o.ttl", turtle(body))).label_of(EX + name) == shown
