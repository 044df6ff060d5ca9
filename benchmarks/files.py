"""The whole process of `ontopart partition FILE -o out.tsv` on large files, beside a peer."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from pyoxigraph import RdfFormat, parse, serialize

from benchmarks.common import COMMAND, NCBITAXON, ONTOLOGIES, header, measure_process, medians, row
from benchmarks.generated import as_turtle, ontology_like
from benchmarks.graphs import adjacency, as_igraph, leiden
from ontopart.model.vocabulary import STANDARD_PREFIXES

CLASSES = 300_000


def bare_parse(path: Path) -> None:
    """Parse RDF, and do nothing with it."""
    for _ in parse(path=path):
        pass


def compare(name: str, path: Path, peer: str, call: Callable[[], object], repeats: int) -> None:
    """Print a row that sets our command beside a peer's call."""
    peaks = []

    def ours() -> None:
        with tempfile.TemporaryDirectory() as folder:
            process = measure_process(
                [*COMMAND, "partition", path, "-o", Path(folder, "out.tsv")], 600
            )
        assert process
        peaks.append(process.peak_bytes)

    seconds, theirs = medians({"ours": ours, "theirs": call}, repeats).values()
    row(name, seconds, round(max(peaks) / 1e6), peer, theirs, seconds / theirs)


def main(repeats: int) -> None:
    """Print a row for NCBITaxon, and for each generated file."""
    measure_process([*COMMAND, "partition", ONTOLOGIES["hp"]], 600)  # Compiles the kernel.
    header("File", "Seconds", "Peak MB", "Peer", "Its seconds", "Ratio")
    peer = partial(leiden, as_igraph(adjacency("NCBITaxon")))
    compare("NCBITaxon", NCBITAXON, "Leiden", peer, repeats)
    for content in ("labels only", "annotated"):
        turtle = as_turtle(ontology_like(CLASSES), annotated=content == "annotated").encode()
        triples = parse(turtle, RdfFormat.TURTLE)
        rdf_xml = serialize(triples, format=RdfFormat.RDF_XML, prefixes=STANDARD_PREFIXES) or b""
        with tempfile.TemporaryDirectory() as folder:
            for syntax, suffix, data in (("Turtle", "ttl", turtle), ("RDF/XML", "rdf", rdf_xml)):
                (path := Path(folder, f"generated.{suffix}")).write_bytes(data)
                name = f"{CLASSES:,} classes, {content}, {syntax}"
                compare(name, path, "pyoxigraph", partial(bare_parse, path), repeats)
