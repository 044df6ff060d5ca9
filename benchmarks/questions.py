"""How long the procedures take to answer, beside an indexed MATCH."""

import re
from collections.abc import Mapping
from functools import partial

import ontopart
from benchmarks.common import cypher, header, medians, row

QUESTIONS = {
    "MATCH": "MATCH (c:Class {clusterId: $cluster}) RETURN c.uri, c.label",
    **{
        name: f"CALL ontopart.{name}('o', $cluster)"
        for name in ("members", "neighbours", "border", "counterparts")
    },
    **{name: f"CALL ontopart.{name}('o', $iri)" for name in ("mappings", "topicsOf")},
    "topics": "CALL ontopart.topics('o')",
    "clusterOf": "RETURN ontopart.clusterOf('o', $iri)",
    "clusterOf a label": "RETURN ontopart.clusterOf('o', $label)",
    "search": "CALL ontopart.search('o', $label)",
    "search in a word": "CALL ontopart.search('o', $piece)",
}


def questions(db: ontopart.Database) -> list[float]:
    """Return the milliseconds of each question, for the cluster of median size."""
    cypher(db, "CALL db.awaitIndexes(1000)")
    clusters = db.clusters("o")
    middle = clusters[len(clusters) // 2]
    given = {"cluster": middle.id, "iri": middle.attractor, "label": middle.label}
    given["piece"] = max(re.findall("[a-zA-Z]+", middle.label), key=len)[1:-1]
    with db.driver.session(notifications_min_severity="OFF") as session:

        def ask(query: str) -> object:
            return session.run(query, given).values()

        jobs = {name: partial(ask, query) for name, query in QUESTIONS.items()}
        medians(jobs, 50)
        return [1000 * seconds for seconds in medians(jobs, 25).values()]


def show(milliseconds: Mapping[str, list[float]]) -> None:
    """Print the times of the questions, with a column for each ontology."""
    print()
    header("Milliseconds", *milliseconds)
    for question, *times in zip(QUESTIONS, *milliseconds.values(), strict=True):
        row(question, *times)
