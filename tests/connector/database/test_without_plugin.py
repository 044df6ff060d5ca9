"""A user's own server starts with no plugin. All must end as it does on one that has it."""

import json

import pytest
from benchmarks.history import History
from neo4j.exceptions import ClientError

import ontopart
from ontopart.server import jars
from support import servers
from support.data import HPO
from support.database import cypher, dump, wipe
from support.ontologies import INSTRUMENTS, ORCHESTRA

NEXT_RELEASE = INSTRUMENTS.with_name("instruments-next.ttl")
LACKING = {"with n10s": ["ontopart-"], "bare": ["ontopart-", jars.N10S]}


@pytest.fixture(scope="module", params=LACKING)
def plain_server(request, tmp_path_factory):
    with servers.without_plugins(tmp_path_factory.mktemp("own"), *LACKING[request.param]) as found:
        yield found


@pytest.fixture
def plain_db(plain_server):
    with ontopart.connect(plain_server.uri, ("neo4j", plain_server.password)) as database:
        wipe(database)
        with pytest.raises(ClientError, match="Unknown function"):
            cypher(database, "RETURN ontopart.version()")
        yield database


def stored(db):
    """All that is stored, but for the times and the random revision."""
    rows = list(map(json.loads, dump(db)))
    nodes = (row for row in rows if len(row) == 2)
    for properties in (found for labels, found in nodes if "OntopartOntology" in labels):
        for key in ("importedAt", "partitionedAt", "revision", "partitionedRevision"):
            properties.pop(key, None)
    return sorted(map(json.dumps, rows))


def answers(db, name, label):
    db.driver.execute_query("CALL db.awaitIndexes()")
    cluster, topic = db.cluster_of(name, label), db.topics_of(name, label)[0].id
    found = [db.clusters(name), db.topics(name), db.search(name, label[1:])]
    found += [ask(name, cluster) for ask in (db.members, db.neighbours, db.border)]
    found += [ask(name, topic) for ask in (db.topic_clusters, db.topic_members)]
    found.append(list(db.stored_partition(name)))
    assert all(found)
    return [*found, db.mappings(name, label), db.counterparts(name, cluster)]


def life_of_two_ontologies(db):
    db.import_ontology(ORCHESTRA)
    yield "import", stored(db)
    db.partition("orchestra", style=True)
    yield "write-back", stored(db)
    db.run(INSTRUMENTS, style=True)
    yield "run", stored(db)
    db.match("instruments", "orchestra")
    yield "match", stored(db), answers(db, "instruments", "oboe")
    db.import_ontology(NEXT_RELEASE, "instruments")
    yield "re-import", stored(db)
    db.partition("instruments", previous="db:instruments")
    yield "carry on", stored(db), answers(db, "instruments", "oboe")
    db.run(INSTRUMENTS, max_size=30)
    yield "run again", stored(db), answers(db, "instruments", "oboe")
    db.drop("instruments")
    yield "drop", stored(db)


def test_every_step_leaves_the_same_graph_and_answers(db, plain_db):
    steps = zip(life_of_two_ontologies(db), life_of_two_ontologies(plain_db), strict=True)
    for with_plugin, without in steps:
        assert with_plugin == without, with_plugin[0]


def test_a_real_release_is_followed_alike(db, plain_db, write):
    old, new = (write(f"{n}.obo", text) for n, text in enumerate(History(HPO).releases(1, 0.02)))
    found = []
    for database in (db, plain_db):
        database.run(old, "hp", style=False)
        database.run(new, "hp", previous="db:hp")
        found.append((stored(database), answers(database, "hp", "Seizure")))
    assert found[0] == found[1]
