"""A database of format 2, with an adopted tree and IN_CLUSTER. Never remake it."""

from support.database import cypher, load_sample


def test_an_adopted_tree_opens_whole(db):
    load_sample(db, "format_2.jsonl")
    assert [(topic.label, topic.size) for topic in db.topics("shop")] == [
        ("Drinks", 3),
        ("Mine", 3),
    ]
    assert db.describe("shop", "Tea").parents == ["Drinks"]
    assert [member.id for member in db.topic_members("shop", "Mine")] == ["axe", "saw", "tools"]
    # The user's own clusterId is on the saw.
    assert db.cluster_of("shop", "saw") == db.cluster_of("shop", "axe") != 77
    assert [topic.label for topic in db.partition("shop", previous="db:shop").topics] == [
        "Drinks",
        "Mine",
    ]
    assert cypher(db, "RETURN COUNT { (:Category)-[:IN_CLUSTER]->() }") == [[6]]
    db.drop("shop")
    query = "MATCH (n) WHERE NOT n:OntopartStore AND NOT n:_GraphConfig UNWIND keys(n) + labels(n) AS word RETURN DISTINCT word ORDER BY word"
    assert cypher(db, query) == [["Category"], ["clusterId"], ["code"], ["title"]]
