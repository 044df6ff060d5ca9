"""The procedures beside Graph Data Science's Leiden, on one warm server."""

import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import cast

import ontopart
from benchmarks.common import ONTOLOGIES, cypher, empty, header, medians, row
from benchmarks.questions import questions, show
from ontopart.server.managed import ManagedServer

GDS_VERSION = "2.13.9"
# So that the next write must change every class, as GDS's does.
FORGET = """
    MATCH (c:Class) REMOVE c.clusterId, c.isAttractor, c.community
    WITH count(*) AS forgotten MATCH (overview:Cluster|Topic) DETACH DELETE overview
"""
# No write-back can be quicker than this.
PLAIN_SET = "MATCH (c:Class) SET c.clusterId = toInteger(rand() * 10000)"
PROJECT = "CALL gds.graph.project('g', 'Class', {all: {type: '*', orientation: 'UNDIRECTED'}})"


@contextmanager
def gds_installed() -> Iterator[None]:
    """Put OpenGDS, which Maven fetches, on the managed server during the block."""
    server = ManagedServer()
    dependencies = "".join(
        f"<dependency><groupId>org.neo4j.gds</groupId><artifactId>{name}</artifactId>"
        f"<version>{GDS_VERSION}</version></dependency>"
        for name in ("proc", "opengds-extension", "open-write-services")
    )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pom.xml").write_text(
            "<project><modelVersion>4.0.0</modelVersion><groupId>ontopart</groupId><artifactId>peer"
            f"</artifactId><version>1</version><dependencies>{dependencies}</dependencies></project>"
        )
        flags = ["-DincludeScope=runtime", "-DexcludeGroupIds=org.slf4j", "-DoutputDirectory=lib"]
        subprocess.run(
            ["mvn", "-q", "dependency:copy-dependencies", *flags], cwd=folder, check=True
        )
        server.stop()
        shutil.copytree(Path(folder, "lib"), server.folder / "plugins", dirs_exist_ok=True)
    (settings := server.folder / "conf" / "user.conf").parent.mkdir(exist_ok=True)
    settings.write_text("dbms.security.procedures.unrestricted=n10s.*,gds.*\n")
    try:
        yield
    finally:
        server.stop()
        shutil.rmtree(server.folder / "plugins")
        settings.unlink()


def leiden(db: ontopart.Database, call: str) -> None:
    """Project the classes, run one mode of GDS's Leiden, and drop the projection."""
    for query in (PROJECT, f"CALL gds.leiden.{call}", "CALL gds.graph.drop('g')"):
        cypher(db, query)


def partitioning(db: ontopart.Database, repeats: int) -> dict[str, tuple[float, float]]:
    """Return the seconds of each job, and those of its peer or floor."""
    ours, counted = partial(cypher, db), " YIELD {} RETURN count(*)"
    reads: list[float] = []

    def stats() -> None:
        query = "CALL ontopart.partition.stats('o') YIELD seconds RETURN seconds.read"
        reads.append(cast(float, ours(query)[0][0]))

    writes: dict[str, Callable[[], object]] = {
        "set": partial(ours, PLAIN_SET),
        "gds": partial(leiden, db, "write('g', {writeProperty: 'community'})"),
        "write": partial(ours, "CALL ontopart.partition.write('o', {style: false})"),
    }
    others: dict[str, Callable[[], object]] = {
        "project": partial(ours, PROJECT),
        "drop": partial(ours, "CALL gds.graph.drop('g')"),
        "gds stats": partial(leiden, db, "stats('g')"),
        "stats": stats,
        "gds stream": partial(leiden, db, "stream('g')" + counted.format("nodeId")),
        "stream": partial(ours, "CALL ontopart.partition.stream('o')" + counted.format("node")),
    }
    medians(others | {"write": writes["write"]}, 1)
    seconds = medians(writes, repeats, lambda: cypher(db, FORGET)) | medians(others, repeats)
    return {
        "Reading, beside GDS's projection": (statistics.median(reads[1:]), seconds["project"]),
        "`stats`, beside GDS": (seconds["stats"], seconds["gds stats"]),
        "`stream`, beside GDS": (seconds["stream"], seconds["gds stream"]),
        "`write`, beside GDS": (seconds["write"], seconds["gds"]),
        "`write`, beside a plain `SET`": (seconds["write"], seconds["set"]),
    }


def main(repeats: int) -> None:
    """Print the times to partition, and then those to answer questions."""
    header("Ontology", "Job", "Seconds", "The other's", "Ratio")
    asked = {}
    with gds_installed(), ontopart.connect() as db:
        for name in ("go", "chebi-2026"):
            empty(db)
            db.import_ontology(ONTOLOGIES[name], "o")
            cypher(db, "CALL db.awaitIndexes(1000)")
            for job, (ours, theirs) in partitioning(db, repeats).items():
                row(name, job, ours, theirs, ours / theirs)
            asked[name] = questions(db)
    show(asked)
