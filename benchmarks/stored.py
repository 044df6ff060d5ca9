"""partitioning an imported ontology with a warm server, write-back included, in seconds"""

from collections.abc import Callable
from functools import partial

import ontopart
from benchmarks.common import ONTOLOGIES, command, cypher, empty, header, medians, row

FORGET = """
    MATCH (c:Class) WHERE c.clusterId IS NOT NULL
    REMOVE c.clusterId, c.isAttractor,
           c:$([label IN labels(c) WHERE label = 'Attractor' OR label STARTS WITH 'Colour'])
    WITH count(*) AS forgotten MATCH (cluster:Cluster) DETACH DELETE cluster
"""


def main(repeats: int) -> None:
    header("Ontology", "Shell, first", "Shell, again", "Procedure, first", "Procedure, again")
    with ontopart.connect() as db:
        for name in ("human", "go", "chebi-2026"):
            empty(db)
            db.import_ontology(ONTOLOGIES[name], name)
            jobs: dict[str, Callable[[], object]] = {
                "shell": partial(command, "partition", f"db:{name}"),
                "procedure": partial(cypher, db, "CALL ontopart.partition.write($name)", name=name),
            }
            medians(jobs, 1)
            first = medians(jobs, repeats, before=lambda: cypher(db, FORGET))
            again = medians(jobs, repeats)
            row(name, first["shell"], again["shell"], first["procedure"], again["procedure"])
