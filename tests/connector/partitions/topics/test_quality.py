"""The figures that the README and the manual give for real ontologies."""

from functools import cache

import numpy as np
import pytest
from benchmarks.topic_scores import Judge
from benchmarks.topics import OF_ALL_SHAPES

from support.data import PUBLIC_DATA, public
from support.topics import assert_is_a_table_of_contents

pytestmark = pytest.mark.filterwarnings("ignore:.*imports", "ignore::flowcluster.NotSettledWarning")

# F in release 0.2.0.
EARLIER = {"zfa": 0.49, "cl": 0.70, "so": 0.79, "psi-ms": 0.86, "cco": 0.84, "human": 0.53, "hp": 0.89, "uberon": 0.50, "mondo": 0.70, "go-2022": 0.74, "chebi": 0.37}  # fmt: skip


@cache
def judge_of(name):
    return Judge(public(OF_ALL_SHAPES[name].relative_to(PUBLIC_DATA)))


@pytest.mark.parametrize("name", EARLIER)
def test_a_topic_is_what_its_name_says(name):
    judge = judge_of(name)
    assert_is_a_table_of_contents(judge.partition)
    assert judge.f_score() > EARLIER[name]
    assert judge.share_below_top_heads() >= 0.9


def test_the_mean_and_the_range_of_f():
    assert np.mean([judge_of(name).f_score() for name in EARLIER]) >= 0.86
    scores = [judge_of(name).f_score() for name in OF_ALL_SHAPES if name != "NCBITaxon"]
    assert (round(min(scores), 2), round(max(scores), 2)) == (0.54, 1.0)


@pytest.mark.parametrize("name", [*EARLIER, "schema.org", "SWEET", "ENVO"])
def test_no_cluster_is_a_giant_unless_a_class_has_that_many_children(name):
    parts = judge_of(name).partition
    most_children = np.bincount(parts.class_graph.hierarchy.indices).max()
    assert parts.clusters[0].size <= len(parts) / 10 or most_children > len(parts) / 10


@pytest.mark.parametrize(
    ("name", "member", "topic"),
    [("cl", "T cell", "hematopoietic cell"), ("zfa", "hindbrain", "nervous system"), ("go-2022", "apoptotic process", "biological_process"), ("schema.org", "https://schema.org/NewsArticle", "CreativeWork")],
)  # fmt: skip
def test_a_class_is_where_its_editors_would_look(name, member, topic):
    assert judge_of(name).partition.topics.path(member)[0].label == topic
