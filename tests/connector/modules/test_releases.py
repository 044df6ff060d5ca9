"""An export that follows an earlier one."""

import pytest
from benchmarks.history import History

import ontopart
from support.data import EXAMPLES, public
from support.ontologies import INSTRUMENTS, family, some, turtle


def modules(folder):
    return {path.name: path.read_bytes() for path in (folder / "modules").iterdir()}


def release(extra="", label="B"):
    restrictions = "".join(f":{c} rdfs:subClassOf {some('p', ':B')} ." for c in "fg")
    return turtle(
        extra
        + family("A", "abcde")
        + family("B", "fghi")
        + f":B rdfs:label '{label}' ."
        + restrictions
    )


@pytest.mark.parametrize("syntax", ["obo", "turtle", "rdfxml"])
def test_only_the_modules_that_changed_have_other_bytes(tmp_path, write, syntax):
    history, options = History(public("formats/pato.obo")), {"format": syntax, "max_size": 100}
    old = ontopart.export_modules(
        write("2025.obo", history.with_leaves(0)), tmp_path / "a", **options
    )
    old.save(table := tmp_path / "old.tsv")
    file = write("2026.obo", history.with_leaves(3))
    new = ontopart.export_modules(file, tmp_path / "b", previous=table, **options)
    before, after = modules(tmp_path / "a"), modules(tmp_path / "b")
    assert before.keys() <= after.keys()
    changed = {int(name.partition("-")[0]) for name in after if before.get(name) != after[name]}
    members = {cluster.id: cluster.members for cluster in old.clusters}
    assert changed == {c.id for c in new.clusters if members.get(c.id) != c.members}
    assert 0 < len(changed) <= 6


def test_a_restriction_elsewhere_renames_no_blank_node(tmp_path, write):
    ontopart.export_modules(write("1.ttl", release()), tmp_path / "a")
    second = write("2.ttl", release(f":a rdfs:subClassOf {some('p', ':A')} ."))
    ontopart.export_modules(second, tmp_path / "b", previous=tmp_path / "a")
    before, after = modules(tmp_path / "a"), modules(tmp_path / "b")
    assert [before[name] == after[name] for name in sorted(after)] == [False, True]


def test_a_module_keeps_its_file_name_through_new_labels_and_git_stays(tmp_path, write):
    folder = tmp_path / "out"
    ontopart.export_modules(write("1.ttl", release()), folder)
    (folder / ".git").mkdir()
    (folder / ".git" / "HEAD").write_text("kept")
    for label in ("second", "third"):
        ontopart.export_modules(write("2.ttl", release(label=label)), folder, previous=folder)
        assert sorted(modules(folder)) == ["0-a.ttl", "1-b.ttl"]
        assert label.encode() in modules(folder)["1-b.ttl"]
    assert (folder / ".git" / "HEAD").read_text() == "kept"


def test_an_export_hands_on_its_size(tmp_path):
    ontopart.export_modules(INSTRUMENTS, tmp_path / "a", max_size=25)
    later = ontopart.partition(EXAMPLES / "instruments-next.ttl", previous=tmp_path / "a")
    assert later.clusters[0].size <= later.options["max_size"] == 25


def test_an_export_with_borders_is_no_partition(tmp_path):
    ontopart.export_modules(INSTRUMENTS, tmp_path / "a", border=True)
    with pytest.raises(ontopart.SourceError, match="give the saved partition"):
        ontopart.partition(INSTRUMENTS, previous=tmp_path / "a")
