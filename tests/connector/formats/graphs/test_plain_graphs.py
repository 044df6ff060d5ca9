import networkx as nx
import pytest
from scipy import io

import ontopart
from ontopart.formats import read
from support.graphs import random_graph
from support.ontologies import INSTRUMENTS, clusters, nodes, weights

TRIANGLE = {"a b": 0.5, "b c": 2.0, "c a": 1.25}


@pytest.mark.parametrize(
    "text",
    [
        "a b 0.5\nb c 2\nc a 1.25",
        "a\tb\t0.5\r\nb\tc\t2\r\nc\ta\t1.25\r\n",
        "  a   b  .5  \n\nb \t c 2e0\nc a +1.25\n",
        "# a comment, with commas\na,b,0.5\n% another\nb, c, 2\n,,\nc,a,1.25,\n",
        "a;b;0,5\nb;c;2\nc;a;1,25\n",
        "a b 0,5\nb c 2\nc a 1,25\n",
        'sep=,\n"a","b","0,5"\n"b","c","2"\n"c","a","1,25"\n',
        "source,target,weight\na,b,0.5\nb,c,2\nc,a,1.25\n",
        "My network, March\n\nScore;Kind;To;From\n0,5;x;b;a\n2;y;c;b\n1,25;z;a;c\n",
        "protein1 protein2 combined_score\na b 0.5\nb c 2\nc a 1.25\n",
        "a b 0.1\na b 0.5\nb c 2\nc a 1.25\na a 9\nb a 0\n",
    ],
)
def test_an_edge_list_as_people_write_it(write, text):
    found = read(write("graph.txt", text))
    assert (nodes(found), weights(found)) == (["a", "b", "c"], TRIANGLE)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b\nb c\nalone\n", ["a", "alone", "b", "c"]),
        ("New York\tLos Angeles\n", ["Los Angeles", "New York"]),
        ('"Smith, J.",Jones\n', ["Jones", "Smith, J."]),
        ("007 7\n7 7.0\n", ["007", "7", "7.0"]),
        ("node1 node2\nnode2 node3\n", ["node1", "node2", "node3"]),
        ("node1 node2\n1 2\n", ["1", "2"]),
        ("```\na \u00e9\ne\u0301 b\n```\n", ["a", "b", "\u00e9"]),
    ],
)
def test_node_names_are_text(write, text, expected):
    assert nodes(read(write("graph.txt", text))) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("TP53 a\nTp53 b\n", "'TP53' and 'Tp53' look alike"),
        ("a b 2\nb c\n", "line 2: this edge has no weight"),
        ("My network\na,b\nb,c\n", "took the text above line 2 for nodes"),
    ],
)
def test_what_may_be_a_slip_is_read_as_written_with_a_warning(write, text, message):
    with pytest.warns(ontopart.OntopartWarning, match=message):
        read(write("graph.txt", text))


def test_a_header_in_unknown_words_is_told_by_the_numbers_below_it(write):
    with pytest.warns(ontopart.OntopartWarning, match="line 1 for a header"):
        found = read(write("graph.csv", "von;nach;Gewicht\na;b;0,5\nb;c;2\nc;a;1,25\n"))
    assert weights(found) == TRIANGLE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b 1\nb c -1\n", "line 2: the edge from b to c has weight '-1'"),
        ("a b NaN\nb c 1\n", "line 1: the edge from a to b has weight 'NaN'"),
        ("a b 1\nb c 1e999\n", "line 2: the edge from b to c has weight '1e999'"),
        ("a binds b\n", "line 1: the edge from a to binds has weight 'b'"),
        ("a;b;1,250\nb;c;3\n", "line 1: the weight 1,250 could be 1250 or 1.250"),
        ("a b 1\nb c 1 2\n", "line 2: expected 3 fields, not 4"),
        ("a,b\n,c\n", "line 2: this edge lacks one of its two nodes"),
        ('a,b\n"c,d\ne,f\n', "line 2: a quotation mark is out of place"),
        ("just\nwords\n", "nor a list of edges"),
        ("source,target\n", "holds no class"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: expected a vertex number from 1 to 2"),
        ("*Vertices 2\n*Edges\n1 2 -4\n", "line 3: the edge from 1 to 2 has weight '-4'"),
        ("*Vertices 999999999\n", "line 1: it has over 50,000,000 vertices"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 0\n", "square"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 5 1\n", "line 3"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 -1\n", "edge from 1 to 2"),
    ],
)
def test_a_graph_that_is_wrong_or_ambiguous_is_refused(write, text, message):
    with pytest.raises(ontopart.SourceError, match=message):
        read(write("graph.txt", text))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_pajek_as_networkx_writes_it(tmp_path, kind):
    graph = kind([("a b", "c", {"weight": 0.5}), ("c", "d", {"weight": 2.0})])
    graph.add_node("alone")
    nx.write_pajek(graph, tmp_path / "graph.net")
    found = read(tmp_path / "graph.net")
    assert nodes(found) == sorted(graph)
    assert weights(found) == {f"{a} {b}": w for a, b, w in graph.to_directed().edges(data="weight")}


def test_pajek_lists_and_matrices_and_labels_that_repeat(write):
    text = '*Network n\n*Vertices 3\n1 "x"\n2 "x"\n*Arcslist\n1 2 3\n*Arcs\n3 1 c Red\n'
    with pytest.warns(ontopart.OntopartWarning, match="no weight"):
        found = read(write("graph.net", text + "*Matrix\n0 0 0\n0 0 4\n0 0 0\n"))
    assert weights(found) == {"1 2": 1, "1 3": 1, "3 1": 1, "2 3": 4}
    assert [found.label_of(node) for node in nodes(found)] == ["x", "x", "3"]


@pytest.mark.parametrize("symmetric", [False, True])
def test_matrix_market_as_scipy_writes_it(tmp_path, symmetric):
    matrix = random_graph(12, seed=1, weighted=True)
    matrix = matrix + matrix.T if symmetric else matrix
    io.mmwrite(tmp_path / "graph.mtx", matrix)
    expected = {f"{row + 1} {column + 1}": w for (row, column), w in matrix.todok().items()}
    assert weights(read(tmp_path / "graph.mtx")) == pytest.approx(expected)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("suffix", ["gml", "graphml", "edgelist"])
def test_a_graph_as_networkx_writes_it(tmp_path, kind, suffix):
    graph = kind([("é&", "c", {"weight": 0.5, "colour": "a, b"}), ("c", "d", {"weight": 2.0})])
    getattr(nx, f"write_{suffix}")(graph, path := tmp_path / f"graph.{suffix}")
    expected = graph if suffix == "edgelist" else graph.to_directed()
    assert weights(read(path)) == {f"{a} {b}": w for a, b, w in expected.edges(data="weight")}


@pytest.mark.parametrize(("saved", "graph"), [("o.graphml", "o.graphml"), ("o.clu", "o.net")])
def test_a_graph_that_we_write_is_read_again(tmp_path, saved, graph):
    first = ontopart.partition(INSTRUMENTS, weights="restriction=0.5")
    first.save(tmp_path / saved)
    assert clusters(ontopart.partition(tmp_path / graph)) == clusters(first)
