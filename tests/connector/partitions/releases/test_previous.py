"""Starting from a saved partition."""

import json
import warnings

import pytest
from benchmarks.history import History
from benchmarks.releases import churn, clusters_of

import ontopart
from ontopart import OntopartWarning, OptionError, SourceError
from support import shell
from support.data import HPO, public
from support.ontologies import EX, INSTRUMENTS, ORCHESTRA, clusters, family, tree, turtle

FORMATS = ["tsv", "csv", "json", "parquet", "graphml", "clu", "mcl"]
KINDS = [{}, {"max_size": 500}, {"clusters": 20}]


@pytest.fixture
def saved(tmp_path):
    def save(partition, suffix="tsv"):
        partition.save(path := tmp_path / f"previous.{suffix}")
        return path

    return save


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("options", [{}, {"max_size": 20}])
def test_with_no_change_every_format_gives_the_same_partition(saved, suffix, options):
    first = ontopart.partition(INSTRUMENTS, **options)
    again = ontopart.partition(INSTRUMENTS, previous=saved(first, suffix), **options)
    assert clusters_of(again) == clusters_of(first)
    if suffix not in ("clu", "mcl"):
        assert again.clusters == first.clusters


@pytest.mark.parametrize("suffix", FORMATS)
def test_names_that_a_table_must_alter_are_found_again(saved, write, suffix):
    names = ["=1+1", 'say "a"', "'quoted", "two\tcells", "#tag", "-x", "é,;", "007"]
    quoted = ['"' + name.replace('"', '""') + '"' for name in names]
    graph = write("g.csv", "source,target\n" + "".join(f"hub,{name}\n" for name in quoted))
    again = ontopart.partition(graph, previous=saved(ontopart.partition(graph), suffix))
    assert len(again) == len(names) + 1
    assert again.summary()["details"]["previous"]["added"] == 0


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_table_that_a_spreadsheet_has_saved_again_is_read(saved, encoding):
    first = ontopart.partition(INSTRUMENTS)
    rows = [f"{m.cluster + 50};note;{m.id};{str(m.attractor).upper()}" for m in first][::-1]
    text = "\r\n".join(["sep=;", "Cluster;Owner;ID;Attractor", *rows, ";;;", ""])
    (path := saved(first, "csv")).write_text(text, encoding, newline="")
    again = ontopart.partition(INSTRUMENTS, previous=path)
    assert clusters_of(again) == {member.id: member.cluster + 50 for member in first}


@pytest.mark.parametrize("options", KINDS, ids=str)
def test_ten_new_leaves_move_hardly_any_class(saved, write, options):
    history = History(HPO)
    old = ontopart.partition(write("1.obo", history.with_leaves(0)), **options)
    new = ontopart.partition(
        write("2.obo", history.with_leaves(10)), previous=saved(old), **options
    )
    assert len(new) == len(old) + 10
    assert churn(clusters_of(old), clusters_of(new))[0] <= 0.0002
    assert new.clusters[0].size <= options.get("max_size", len(new))


@pytest.mark.parametrize("options", [{}, {"max_size": 100}, {"clusters": 12}], ids=str)
@pytest.mark.parametrize("name", ["formats/pato.obo", "matching/envo-sweet/source.obo.gz"])
def test_quality_does_not_drift_over_twelve_releases(saved, write, name, options):
    previous = None
    for text in History(public(name)).releases(12, 0.03):
        file = write("release.obo", text)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "a fresh run")
            last = ontopart.partition(file, previous=previous, **options)
        assert last.clusters[0].size <= options.get("max_size", len(last))
        previous = saved(last)
    assert last.modularity == pytest.approx(
        ontopart.partition(file, **options).modularity, rel=0.03
    )


def test_a_class_with_a_new_parent_follows_it_and_new_families_get_new_ids(saved, write):
    two = family("A", "abcde") + family("B", "fghij")
    old = ontopart.partition(write("1.ttl", turtle(two + family("A", "x"))))
    path = write("2.ttl", turtle(two + family("B", "x") + family("C", "klmnopq")))
    new = ontopart.partition(path, previous=saved(old))
    ids = {name: new.cluster_of(name).id for name in "ABCx"}
    assert ids == {"A": 0, "B": 1, "x": 1, "C": 2}
    assert new.summary()["details"]["previous"].items() >= {"added": 8, "moved": 1}.items()


def test_a_class_that_was_moved_in_the_table_stays_there_in_later_releases(saved, write):
    two = family("A", "abcde") + family("B", "fghi")
    first = write("1.ttl", turtle(two))
    (path := saved(ontopart.partition(first))).write_text(
        path.read_text().replace("\ta\t0", "\ta\t1")
    )
    with pytest.warns(OntopartWarning) as caught:
        edited = ontopart.partition(first, previous=path)
    assert "pinned: 1, such as 'a'" in str(caught[0].message)
    for suffix in FORMATS[:5]:
        with pytest.warns(OntopartWarning, match="a fresh run would be better"):
            later = ontopart.partition(
                write("2.ttl", turtle(two + family("a", "z"))), previous=saved(edited, suffix)
            )
        assert [later.cluster_of(name).id for name in "Aaz"] == [0, 1, 1]


def test_options_come_from_a_json_file_unless_they_are_given(saved):
    path = saved(ontopart.partition(INSTRUMENTS, max_size=9, root="aerophone"), "json")
    again = ontopart.partition(INSTRUMENTS, previous=path)
    assert (again.options["max_size"], again.options["root"]) == (9, ("aerophone",))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "a fresh run")
        assert ontopart.partition(INSTRUMENTS, previous=path, max_size=4).clusters[0].size <= 4


@pytest.mark.filterwarnings("ignore:a fresh run would be better")
def test_modules_stay_modules_when_no_size_is_given(saved):
    first = ontopart.partition(INSTRUMENTS, max_size=20)
    assert ontopart.partition(INSTRUMENTS, previous=saved(first)).clusters == first.clusters


def test_it_says_when_a_fresh_run_would_be_better(saved, write):
    file = write("o.nt", tree(2000))
    small = ontopart.partition(file, max_size=5)
    with pytest.warns(OntopartWarning, match=r"a fresh run would be better: its modularity is 0.9"):
        kept = ontopart.partition(file, previous=saved(small), max_size=200)
    assert clusters(kept) == clusters(small)


def test_a_partition_of_another_ontology_is_refused_and_the_output_is_kept(saved):
    before = (path := saved(ontopart.partition(ORCHESTRA))).read_bytes()
    result = shell.ontopart("partition", INSTRUMENTS, "--previous", path, "-o", path)
    shell.assert_fails(result, 1, "previous.tsv", "another ontology")
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("p.tsv", "", "not a saved partition"),
        ("p.tsv", "id\tlabel\na\tb\n", "columns id and cluster"),
        ("p.tsv", "id\tcluster\n", "holds no class"),
        ("p.tsv", "id\tlabel\tcluster\na\ta\t1\nb\tb", "line 3: this row has 2 cells"),
        ("p.tsv", "id\tcluster\na\t1\na\t2\n", "a is in it twice"),
        ("p.csv", "id,cluster\na,1\nb,\n", "the cluster of b is '', and must be a whole number"),
        ("p.csv", "id,cluster\na,1.5\n", "must be a whole number"),
        ("p.csv", "id,cluster\n,1\n", "class number 1 has no id"),
        ("p.csv", "id,cluster,attractor\na,1,fal", "must be true or false"),
        ("p.json", '{"partition": [', "not valid JSON"),
        ("p.json", '{"partition": [{"id": 1}]}', "not what `ontopart partition -o` saves"),
        ("p.parquet", "PAR1 and no more", "cannot read it as Parquet"),
        ("p.graphml", "<graphml><graph>", "p.graphml"),
        ("p.clu", "*Vertices 1\n1\n", "p.net: there is no such file"),
    ],
)
def test_a_damaged_previous_partition_is_refused_with_the_cause(write, name, text, message):
    with pytest.raises(SourceError, match=message):
        ontopart.partition(INSTRUMENTS, previous=write(name, text))


def test_damaged_options_are_laid_to_the_file(saved):
    path = saved(ontopart.partition(INSTRUMENTS), "json")
    path.write_text(json.dumps(json.loads(path.read_text()) | {"options": {"inflation": 0}}))
    with pytest.raises(SourceError, match="its options are damaged"):
        ontopart.partition(INSTRUMENTS, previous=path)


def test_a_table_that_was_cut_short_gets_a_warning(write):
    path = write("p.tsv", f"id\tcluster\n{EX}c0\t0\n{EX}c1\t0\n")
    with pytest.warns(OntopartWarning) as caught:
        ontopart.partition(write("o.nt", tree(50)), previous=path)
    assert "lacks 48 of the 50 classes" in str(caught[0].message)


def test_seeds_cannot_go_with_it(saved):
    path = saved(ontopart.partition(INSTRUMENTS))
    with pytest.raises(OptionError, match="seeds"):
        ontopart.partition(INSTRUMENTS, method="borderflow", seeds="oboe", previous=path)


def test_topics_are_made_over_the_kept_clusters(saved):
    first = ontopart.partition(INSTRUMENTS, max_size=6)
    result = shell.ontopart("topics", INSTRUMENTS, "--previous", saved(first), "--json")
    assert json.loads(result.stdout) == first.topics.summary()
