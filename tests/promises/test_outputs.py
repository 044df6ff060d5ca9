"""What 0.2.0 wrote and took, beyond the names in interface.txt. Later columns may only follow."""

import json

import pytest

import ontopart
from support import shell
from support.database import cypher
from support.ontologies import INSTRUMENTS, ORCHESTRA

NEXT_RELEASE = INSTRUMENTS.with_name("instruments-next.ttl")
HEADINGS = {
    "partition.tsv": "id label cluster attractor",
    "modules.tsv": "id label cluster attractor subcluster",
    "topics.tsv": "id label cluster topic",
    "diff.tsv": "change topic id label old_cluster old_cluster_label new_cluster new_cluster_label",
    "candidates.tsv": "source_id source_label target_id target_label rank confidence evidence",
    "unmatched.tsv": "side id label topic",
    "subtasks.tsv": "subtask side id",
    "mappings.sssom.tsv": "subject_id subject_label predicate_id object_id object_label "
    "mapping_justification confidence comment other",
    "export/index.tsv": "cluster label size kind attractor file terms size_with_closure depends_on",
}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    parts, found = ontopart.partition(INSTRUMENTS), ontopart.match(INSTRUMENTS, ORCHESTRA)
    changes = ontopart.diff(parts, ontopart.partition(NEXT_RELEASE))
    for name, result in {"partition": parts, "topics": parts.topics, "diff": changes}.items():
        result.save(folder / f"{name}.tsv")
        result.save(folder / f"{name}.json")
    ontopart.export_modules(INSTRUMENTS, folder / "export", max_size=30).save(
        folder / "modules.tsv"
    )
    found.save(folder / "mappings.sssom.tsv")
    found.save_candidates(folder / "candidates.tsv")
    found.save_unmatched(folder / "unmatched.tsv")
    found.save_subtasks(folder / "subtasks.tsv")
    return folder


@pytest.mark.parametrize("name", HEADINGS)
def test_a_table_begins_with_the_columns_that_it_had(saved, name):
    lines = (saved / name).read_text("utf-8").splitlines()
    header, promised = next(line for line in lines if line[0] != "#"), HEADINGS[name].split()
    assert header.split("\t")[: len(promised)] == promised


def test_saved_json_keeps_its_keys(saved):
    parts, topics, changes = (
        json.loads((saved / f"{name}.json").read_text("utf-8"))
        for name in ("partition", "topics", "diff")
    )
    assert parts["partition"][0].keys() >= {
        "id",
        "label",
        "attractor",
        "members",
        "kind",
        "subclusters",
    }
    assert topics["topics"][0].keys() >= {"id", "parent", "label", "head", "size"}
    assert changes.keys() >= {
        "added",
        "removed",
        "moved",
        "changed",
        "split",
        "merged",
        "renumbered",
    }
    assert changes["added"][0].keys() >= set(HEADINGS["diff.tsv"].split()[1:])


def test_the_shell_keeps_its_keys_for_the_database(db):
    run = json.loads(shell.ontopart("run", INSTRUMENTS, "--json").stdout)
    (listed,) = json.loads(shell.ontopart("list", "--json").stdout)["ontologies"]
    assert run.keys() >= {"topics", "ontology", "browser"}
    assert listed.keys() >= {
        "name",
        "source",
        "checksum",
        "classes",
        "links",
        "imported_at",
        "clusters",
        "modularity",
        "options",
        "stale",
    }


def test_the_procedures_take_the_keys_that_they_took(db):
    db.run(INSTRUMENTS)
    db.run(ORCHESTRA)
    for call, config in {
        "partition.stats('instruments', $config)": {
            "by": "topic",
            "maxSize": 30,
            "minSize": 2,
            "previous": "db:instruments",
        },
        "match.write('instruments', 'orchestra', $config)": {
            "many": True,
            "repair": False,
            "minConfidence": 0.9,
            "maxSubtask": 99,
            "background": "db:orchestra",
        },
    }.items():
        [[echoed]] = cypher(
            db, f"CALL ontopart.{call} YIELD configuration RETURN configuration", config=config
        )
        assert echoed.items() >= config.items()
