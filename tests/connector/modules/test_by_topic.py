"""Modules that follow topics, their least size, and their names."""

import re
from collections import defaultdict

import numpy as np
import pytest
from benchmarks import real_releases
from benchmarks.common import DATA
from benchmarks.history import History
from benchmarks.topic_scores import Judge

import ontopart
from support import shell
from support.data import CASES, HPO, public
from support.ontologies import INSTRUMENTS, clusters, family, tree, turtle


@pytest.fixture(scope="module")
def hp():
    return Judge(HPO)


def test_hpo_falls_into_its_organ_systems(hp):
    found = ontopart.partition(HPO, max_size=1000, min_size=50, by="topic")
    sizes = found.clustering.sizes
    assert (sizes.size <= 45, sizes.min() >= 50, sizes.max() <= 1000) == (True, True, True)
    assert hp.agreement_with_organ_systems(found.clustering.labels) >= 0.87


@pytest.mark.parametrize("by", ["topic", "cut"])
def test_a_name_is_true_of_its_module(hp, by):
    found = ontopart.partition(HPO, max_size=500, by=by)
    id_of = {member.label: member.id for member in found}
    for cluster in found.clusters:
        cover, _, rest = re.sub(r" \(HP_\d+\)$", "", cluster.label).partition(": ")
        if cluster.kind in ("topic", "connected") and (rest or not cover.endswith(" and others")):
            # Labels hold commas too, so every run of parts is tried.
            parts = re.split("(, | and )", cover)
            runs = ("".join(parts[a:b]) for a in range(len(parts)) for b in range(a + 1, len(parts) + 1))  # fmt: skip
            below = np.concatenate([hp.below(id_of[run]) for run in runs if run in id_of])
            assert np.isin(cluster.members, np.take(hp.ids, below)).mean() >= 0.85, cluster.label


def test_a_module_is_named_by_what_covers_it():
    found = ontopart.partition(CASES / "module-names.ttl", max_size=11)
    assert {cluster.label for cluster in found.clusters} == {"Animal", "Vehicle"}


@pytest.mark.parametrize("size", [1, 7, 60, 400])
def test_a_topic_that_fits_stays_whole(write, size):
    path = write("o.nt", tree(3000))
    topics, found = ontopart.partition(path).topics, ontopart.partition(path, max_size=size, by="topic")  # fmt: skip
    modules = defaultdict(set)
    for member in found:
        for topic in topics.path(member.id):
            modules[topic].add(member.cluster)
    assert found.clusters[0].size <= size
    assert all(len(own) == 1 for topic, own in modules.items() if topic.size <= size)
    assert {cluster.kind for cluster in found.clusters} == {"topic"}


def test_a_number_of_modules_by_topic(write):
    assert 8 <= len(ontopart.partition(write("o.nt", tree(3000)), clusters=12, by="topic").clusters) <= 12  # fmt: skip


@pytest.mark.parametrize("by", ["topic", "cut"])
def test_scraps_are_folded_under_the_cap(by):
    found = ontopart.partition(public("anatomy/mouse.owl"), max_size=100, min_size=20, by=by)
    assert 20 <= found.clusters[-1].size <= found.clusters[0].size <= 100


def test_a_scrap_that_fits_nowhere_is_told(write):
    path = write("o.ttl", turtle(family("a", "bcd") + ":z a owl:Class ."))
    with pytest.warns(ontopart.OntopartWarning, match="under 2 classes.*: 1"):
        ontopart.partition(path, max_size=4, min_size=2)


@pytest.mark.parametrize("flags", ["--by topic", "--min-size 5", "--max-size 4 --min-size 5"])
def test_they_need_a_size(flags):
    shell.assert_fails(shell.ontopart("partition", INSTRUMENTS, *flags.split()), 2, "largest size")


def test_they_carry_on_to_the_next_release(write, tmp_path):
    history, saved = History(HPO), tmp_path / "old.json"
    old = ontopart.partition(write("1.obo", history.with_leaves(0)), max_size=500, min_size=30, by="topic")  # fmt: skip
    old.save(saved)
    assert list(ontopart.partition(tmp_path / "1.obo", previous=saved)) == list(old)
    new = ontopart.partition(write("2.obo", history.with_leaves(10)), previous=saved)
    assert (new.options["by"], new.clusters[0].kind) == ("topic", "topic")
    # Only a module that the ten leaves overfill may lose classes, and only to a new one.
    sizes, now = {c.id: c.size for c in old.clusters}, {member.id: member.cluster for member in new}
    moves = {(m.cluster, now[m.id]) for m in old if now[m.id] != m.cluster}
    assert all(sizes[before] > 490 and after not in sizes for before, after in moves)
    assert new.clusters[0].size <= 500


def test_the_procedure_makes_the_same_modules(db):
    db.import_ontology(INSTRUMENTS)
    db.driver.execute_query("CALL ontopart.partition.write('instruments', {maxSize: 25, minSize: 8, by: 'topic'})")  # fmt: skip
    expected = ontopart.partition(INSTRUMENTS, max_size=25, min_size=8, by="topic")
    assert [c.label for c in db.clusters("instruments")] == [c.label for c in expected.clusters]
    assert clusters(db.partition("instruments", previous="db:instruments")) == clusters(expected)


@pytest.mark.parametrize("name", ["psi-ms", "zfa"])
def test_a_real_release_costs_no_file_and_moves_no_class_without_a_reason(name, tmp_path):
    old, new = (public(path.relative_to(DATA)) for path in real_releases.PAIRS[name])
    churn = real_releases.churn(old, new, tmp_path, max_size=300)
    assert (churn.files_gone, churn.moved_otherwise) == (0, 0)
