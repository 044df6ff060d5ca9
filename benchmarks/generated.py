"""Graphs shaped like large ontologies, of any size."""

from typing import Any

import numpy as np
from scipy import sparse

from ontopart.model.vocabulary import OBO, OBO_IN_OWL


def ontology_like(size: int, seed: int = 0) -> Any:
    """Make a tree in which earlier classes get more children, and two in five a second parent.

    Edges run from child to parent. The numbers are shuffled, as real ids say little of the shape.
    """
    rng = np.random.default_rng(seed)
    children = np.arange(1, size)
    parents = np.concatenate(([0], (children * rng.random(size - 1) ** 3).astype(np.int64)))
    # A second parent is nearby: a sibling of the first.
    twice = rng.choice(children, int(0.4 * size), replace=False)
    by_parent = np.argsort(parents, kind="stable")
    place = np.argsort(by_parent)
    uncles = by_parent[np.maximum(place[parents[twice]] - 1, 0)]
    name = rng.permutation(size)
    ends = (name[np.concatenate((children, twice))], name[np.concatenate((parents[1:], uncles))])
    return sparse.csr_array((np.ones(ends[0].size), ends), shape=(size, size)).sign()


def as_turtle(graph: Any, *, annotated: bool = False) -> str:
    """Write a graph as labelled classes, each below its first parent and part of any other.

    If `annotated`, each has a definition, two synonyms and a cross-reference, as in OBO ontologies.
    """
    lines = [
        "@prefix : <http://example.org/generated/> .",
        "@prefix owl: <http://www.w3.org/2002/07/owl#> .",
        "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .",
        f"@prefix obo: <{OBO}> . @prefix oio: <{OBO_IN_OWL}> .",
        ":part_of a owl:ObjectProperty .",
    ]
    part_of = "[ a owl:Restriction ; owl:onProperty :part_of ; owl:someValuesFrom :C{} ]"
    for node, parents in enumerate(graph.tolil().rows):
        above = [*map(":C{}".format, parents[:1]), *map(part_of.format, parents[1:])]
        axioms = "".join(f" ; rdfs:subClassOf {parent}" for parent in above)
        if annotated:
            axioms += (
                f' ; obo:IAO_0000115 "The class that has the number {node} and no other number."'
                f' ; oio:hasExactSynonym "class {node}", "number {node}" ; oio:hasDbXref "X:{node}"'
            )
        lines.append(f':C{node} a owl:Class ; rdfs:label "class number {node}"@en{axioms} .')
    return "\n".join(lines)
