"""A partition in each format, read back by that format's usual reader."""

import json

import igraph
import networkx as nx
import pandas as pd
import pytest

import ontopart
from support.ontologies import INSTRUMENTS, family, turtle

NASTY = "=1+1 <b>&\"'心"


@pytest.fixture
def parts(write):
    body = family("a", "bcd") + family("x", "yz") + f":b rdfs:label {json.dumps(NASTY)} ."
    return ontopart.partition(write("o.ttl", turtle(body)), max_size=4)


def test_parquet_and_pandas_hold_each_member_and_its_subcluster(parts, tmp_path):
    parts.save(tmp_path / "p.parquet")
    frame = pd.read_parquet(tmp_path / "p.parquet")
    assert frame.equals(parts.to_pandas())
    assert list(frame.itertuples(index=False)) == [(*member, 0) for member in parts]


def test_json_holds_the_summary_and_the_clusters(parts, tmp_path):
    parts.save(tmp_path / "p.json")
    content = json.loads((tmp_path / "p.json").read_bytes())
    assert content["modularity"] == parts.modularity
    assert [(c["label"], c["kind"], len(c["members"])) for c in content["partition"]] == [
        ("a", "connected", 4),
        ("x", "connected", 3),
    ]


def test_graphml_is_the_networkx_graph(parts, tmp_path):
    parts.save(tmp_path / "p.graphml")
    read, graph = nx.read_graphml(tmp_path / "p.graphml"), parts.to_networkx()
    assert (dict(read.nodes), dict(read.edges)) == (dict(graph.nodes), dict(graph.edges))
    assert (read.nodes["http://example.org/b"]["label"], read.size()) == (NASTY, 5)


def test_pajek_files_come_as_a_pair(tmp_path):
    parts = ontopart.partition(INSTRUMENTS, damping=False)
    for _ in range(2):
        parts.save(tmp_path / "p.clu")
    assert igraph.Graph.Read_Pajek(str(tmp_path / "p.net")).vcount() == 71
    numbers = (tmp_path / "p.clu").read_text().splitlines()
    assert numbers == ["*Vertices 71", *(str(member.cluster + 1) for member in parts)]
    assert [m[2:] for m in ontopart.partition(tmp_path / "p.net")] == [m[2:] for m in parts]


def test_a_clu_file_never_overwrites_the_users_network(write):
    source = write("mine.net", "*Vertices 2\n*Edges\n1 2\n")
    with pytest.raises(ontopart.OutputError, match="not ours"):
        ontopart.partition(source).save(source.with_suffix(".clu"))
    assert source.read_text() == "*Vertices 2\n*Edges\n1 2\n"


def test_mcl_format_has_a_cluster_a_line(parts, tmp_path):
    parts.save(tmp_path / "p.mcl")
    lines = (tmp_path / "p.mcl").read_text().splitlines()
    assert [tuple(line.split("\t")) for line in lines] == [c.members for c in parts.clusters]


def test_modules_have_distinct_names_that_say_their_kind(write):
    twins = "".join(family(p, [p + "1", p + "2"]) + f':{p} rdfs:label "twin" .' for p in "pq")
    body = family("hub", "abcde") + twins + ":y a owl:Class . :z a owl:Class ."
    found = ontopart.partition(write("o.ttl", turtle(body)), max_size=3).clusters
    names = {cluster.label: cluster.kind for cluster in found}
    (siblings,) = (name for name in names if name.startswith("hub: "))
    assert names == {
        **dict.fromkeys(["hub", "twin (p)", "twin (q)"], "connected"),
        siblings: "siblings",
        "y and z": "gathered",
    }
