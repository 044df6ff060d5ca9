"""Links outside the hierarchy that crowd onto a few classes."""

import json
import random

import pytest

import flowcluster
import ontopart
from ontopart.formats import read
from ontopart.model.class_graph import build_class_graph
from ontopart.options import GraphOptions
from support import shell
from support.data import CASES
from support.database import cypher
from support.ontologies import EX, family, some, tree, turtle

STAGES = CASES / "stages.obo"


def flow_weights(source):
    graph = build_class_graph(read(source), GraphOptions())
    names = [iri.removeprefix(EX) for iri in graph.ids.to_pylist()]
    matrix = graph.adjacency if graph.damping.adjacency is None else graph.damping.adjacency
    return {(names[one], names[other]): weight for (one, other), weight in matrix.todok().items()}


@pytest.mark.parametrize("seed", range(5))
def test_each_weight_follows_the_formula(write, seed):
    rng, names = random.Random(seed), [f"c{n}" for n in range(20)]
    pairs = [(one, other) for one in names for other in names[:6] if one != other]
    below, parts, others = (set(rng.sample(pairs, count)) for count in (15, 8, 40))
    body = "".join(family(other, [one]) for one, other in below)
    for relation, links in (("part_of", parts), ("uses", others)):
        body += "".join(
            f":{one} rdfs:subClassOf {some(relation, ':' + other)} . " for one, other in links
        )
    outside = set(map(frozenset, others)) - set(map(frozenset, below | parts))

    def expected(pair):
        if frozenset(pair) not in outside:
            return 1
        return min(1, 3 / max(sum(end in found for found in outside) for end in pair))

    weights = flow_weights(write("o.ttl", turtle(body)))
    assert weights == {pair: expected(pair) for pair in below | parts | others}
    assert min(weights.values()) < 1


def test_stages_do_not_attract_everything():
    parts = ontopart.partition(STAGES)
    assert sum(topic.label.endswith(" system") and topic.size == 17 for topic in parts.topics) == 8
    assert parts.summary()["details"]["damped"] == {"end stage": 128, "start stage": 128}
    assert "end stage (128), start stage (128)" in shell.ontopart("partition", STAGES).stdout


def test_scores_keep_the_plain_weights_and_no_damping_gives_the_plain_clusters():
    parts, plain = ontopart.partition(STAGES), ontopart.partition(STAGES, damping=False)
    graph = parts.class_graph.adjacency
    assert set(graph.data) == {1}
    assert parts.cut == pytest.approx(flowcluster.cut(graph, parts.clustering.labels))
    assert (plain.clustering.labels == flowcluster.br_mcl(graph).labels).all()
    summary = json.loads(shell.ontopart("partition", STAGES, "--no-damping", "--json").stdout)
    assert summary["clusters"] == len(plain.clusters) < len(parts.clusters)
    assert "damped" not in summary["details"]


def test_a_plain_graph_is_not_damped(write):
    source = write("g.tsv", "".join(f"n{n}\thub\nn{n}\tn{n // 2}x\n" for n in range(40)))
    assert set(flow_weights(source).values()) == {1}


def test_every_route_damps_alike(db):
    expected = ontopart.partition(STAGES)
    db.import_ontology(STAGES, "s")
    assert list(db.partition("s")) == list(expected)
    query = "CALL ontopart.partition.stats('s', $config) YIELD clusters RETURN clusters"
    assert cypher(db, query, config={}) == [[len(expected.clusters)]]
    assert cypher(db, query, config={"damping": False}) < [[len(expected.clusters)]]


def test_a_partition_from_before_damping_is_carried_on_without_it(tmp_path):
    ontopart.partition(STAGES, damping=False).save(path := tmp_path / "p.json")
    saved = json.loads(path.read_text())
    del saved["options"]["damping"]
    path.write_text(json.dumps(saved))
    assert ontopart.partition(STAGES, previous=path).options["damping"] is False


def test_a_giant_that_remains_is_a_warning(write):
    links = "".join(
        f":c{n} rdfs:subClassOf {some('at', ':Adult')}, {some('at', ':Egg')} . "
        for n in range(1200)
    )
    source = write("o.ttl", turtle(links) + tree(1200))
    with pytest.warns(match="one cluster holds .* of the classes, around '(Adult|Egg)'"):
        ontopart.partition(source, damping=False)
    assert ontopart.partition(source).clusters[0].size < 120
