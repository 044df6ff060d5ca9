"""Whatever labels and IRIs hold, each writer gives what its reader takes back."""

import csv
import json

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ontopart
from ontopart.formats import read
from ontopart.formats.tables.groups import read_groups
from ontopart.formats.tables.references import read_reference
from support.ontologies import EX, clusters, edges, nodes, turtle

labels = st.text("ab ü心😀\"'`\\<&>!{}#:=,;\n\t", min_size=1, max_size=8).filter(
    lambda t: t == t.strip()
)
iris = st.text("ab1ü😀&'(),;=/", min_size=1, max_size=4).map(lambda name: f"{EX}x{name}")


@st.composite
def ontologies(draw):
    named = draw(st.dictionaries(iris, labels, min_size=2, max_size=7))
    one = st.sampled_from(sorted(named))
    links = draw(
        st.lists(
            st.tuples(one, one).filter(lambda pair: pair[0] != pair[1]), min_size=1, max_size=7
        )
    )
    said = (
        f"<{iri}> a owl:Class ; rdfs:label {json.dumps(label, ensure_ascii=False)} ."
        for iri, label in named.items()
    )
    return turtle("\n".join([*said, *(f"<{a}> rdfs:subClassOf <{b}> ." for a, b in links)]))


def on_one_line(label):
    return " ".join(label.split())


@settings(max_examples=40)
@given(ontologies())
def test_a_partition_in_every_format(write, tmp_path, text):
    parts = ontopart.partition(write("o.ttl", text))
    members, ids = list(parts), [member.id for member in parts]
    for suffix in ("tsv", "csv", "json", "parquet", "graphml", "clu", "mcl"):
        parts.save(tmp_path / f"p.{suffix}")
    for suffix, mark in (("tsv", "\t"), ("csv", ",")):
        with (tmp_path / f"p.{suffix}").open(encoding="utf-8", newline="") as file:
            _, *rows = csv.reader(file, delimiter=mark)
        for row, member in zip(rows, members, strict=True):
            label = "'" * member.label.startswith("=") + member.label
            assert (row[0], on_one_line(row[1])) == (member.id, on_one_line(label))
    for suffix in ("tsv", "csv", "mcl"):
        groups = read_groups(tmp_path / f"p.{suffix}", parts.class_graph)
        assert sorted(map(sorted, groups)) == sorted(
            sorted(map(ids.index, c.members)) for c in parts.clusters
        )
    stored = json.loads((tmp_path / "p.json").read_bytes())["partition"]
    assert {(c["attractor"], tuple(c["members"])) for c in stored} == clusters(parts)
    assert list(pd.read_parquet(tmp_path / "p.parquet").itertuples(index=False)) == members
    assert dict(nx.read_graphml(tmp_path / "p.graphml").nodes("label")) == {
        m.id: m.label for m in members
    }
    assert clusters(ontopart.partition(tmp_path / "p.net")) == clusters(parts)


@pytest.mark.filterwarnings("ignore:.*cannot be turned into obo")
@pytest.mark.parametrize(
    ("syntax", "suffix"), [("turtle", "ttl"), ("rdfxml", "owl"), ("obo", "obo")]
)
@settings(max_examples=30)
@given(text=ontologies())
def test_modules_in_every_syntax(write, tmp_path, syntax, suffix, text):
    path = write("o.ttl", text)
    ontopart.export_modules(path, tmp_path / "out", format=syntax, max_size=3)
    original, again = read(path), read(tmp_path / "out" / f"root.{suffix}")
    assert edges(again) >= edges(original)
    assert {n: again.label_of(EX + n) for n in nodes(again)} == {
        n: original.label_of(EX + n) for n in nodes(original)
    }


@pytest.mark.parametrize("name", ["m.rdf", "m.sssom.tsv"])
@settings(max_examples=30)
@given(text=ontologies())
def test_mappings_in_both_formats(write, tmp_path, name, text):
    found = ontopart.match(write("a.ttl", text), write("b.ttl", text))
    found.save(tmp_path / name)
    assert read_reference(tmp_path / name).equal == {(m.source, m.target) for m in found}
