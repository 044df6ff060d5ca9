import math
from collections import Counter

import pandas
import pytest

import ontopart
from support import shell
from support.ontologies import ENSEMBLES, INSTRUMENTS

BANDS = pandas.read_csv(ENSEMBLES, sep="\t").groupby("item")["term"].agg(list).to_dict()


def bm25(query):
    """The textbook's sum, with the manual's parameters."""
    parts = ontopart.partition(INSTRUMENTS)

    def words(terms):
        return Counter(
            word
            for term in terms
            for word in (term, parts.cluster_of(term), *parts.topics.path(term))
        )

    documents = {name: words(terms) for name, terms in BANDS.items()}
    mean = sum(map(len, BANDS.values())) / len(BANDS)
    b, scores = 0.4 if len(query) < mean / 2 else 0.75, Counter()
    for word in words(query):
        having = sum(word in document for document in documents.values())
        idf = math.log(1 + (len(BANDS) - having + 0.5) / (having + 0.5))
        idf /= 2 if isinstance(word, ontopart.Topic) else 1
        for name, document in documents.items():
            count = document[word]
            scores[name] += (
                idf * count * 2.2 / (count + 1.2 * (1 - b + b * len(BANDS[name]) / mean))
            )
    return +scores


def test_the_scores_are_bm25_over_terms_clusters_and_topics():
    queries = {"short": ["bugle"], "long": ["oboe", "viola", "harp", "gong", "piano"]}
    ranking = ontopart.similar(INSTRUMENTS, BANDS, queries, top=99)
    for name, terms in queries.items():
        found = [row for row in ranking if row.query == name]
        assert {row.item: row.score for row in found} == pytest.approx(bm25(terms), abs=1e-4)
        assert [row.rank for row in found] == list(range(1, len(found) + 1))
        assert [row.score for row in found] == sorted((row.score for row in found), reverse=True)


def test_what_is_shared_is_the_narrowest_for_each_term():
    ranking = ontopart.similar(
        INSTRUMENTS, {"x": ["oboe", "viola"]}, ["oboe", "cello", "harp", "gong"]
    )
    assert sorted(ranking[0].shared) == [
        "bowed string instrument, chin rest and endpin (cluster)",
        "oboe",
        "string instrument (topic)",
    ]


def test_an_item_is_not_found_for_itself_unless_its_terms_are_given():
    by_name = ontopart.similar(INSTRUMENTS, BANDS, ["reed trio", "piano trio"], top=1)
    assert [row[:3] for row in by_name] == [
        ("reed trio", 1, "wind quintet"),
        ("piano trio", 1, "piano quartet"),
    ]
    assert (
        ontopart.similar(INSTRUMENTS, BANDS, {"reed trio": BANDS["reed trio"]})[0].item
        == "reed trio"
    )


def test_the_shell_takes_a_table_a_list_or_names(write):
    def search(*words):
        result = shell.ontopart(
            "similar", INSTRUMENTS, "--annotations", ENSEMBLES, "--top", 1, *words
        )
        return result.stdout.splitlines()

    table = write("q.tsv", "item\tterm\nmine\tFrench horn\nmine\ttuba\n")
    header, row = search("--queries", table, "-o", "-")
    assert (header.split(), row.split("\t")[:3]) == (
        ["query", "rank", "item", "score"],
        ["mine", "1", "brass quintet"],
    )
    printed = search("--queries", write("q.txt", "French horn\ntuba\n"))
    assert printed == search("--like", "French horn", "--like", "tuba")
    assert printed[2].strip() == "French horn; tuba"
