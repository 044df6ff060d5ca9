"""Adopting what n10s loaded of HPO, beside its first write-back, in seconds."""

import warnings
from collections.abc import Callable
from functools import partial

import ontopart
from benchmarks.common import ONTOLOGIES, empty, header, medians, row
from benchmarks.importing import as_rdf_xml, bare_n10s
from ontopart.formats import read


def main(repeats: int) -> None:
    """Print the times of adopting, of a write-back and of a drop."""
    with ontopart.connect() as db, warnings.catch_warnings(action="ignore"):
        db.import_ontology(ONTOLOGIES["human"], "o")  # Warms the server, and configures n10s.
        empty(db)
        bare_n10s(db, as_rdf_xml(read(ONTOLOGIES["hp"])).decode())
        jobs: dict[str, Callable[[], object]] = {
            "`adopt`": partial(db.adopt, "hp"),
            "Write-back": partial(db.partition, "hp"),
            "`drop`": partial(db.drop, "hp"),
        }
        header(*jobs)
        row(*medians(jobs, repeats).values())
        empty(db)
