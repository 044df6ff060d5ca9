"""Rewrite the lists of jars that ontopart downloads. Needs Maven.

Change a version below, then: uv run scripts/pin_jars.py
"""

import hashlib
import subprocess
import tempfile
from pathlib import Path

NEO4J = "org.neo4j:neo4j:5.26.30"
# These are self-contained, so their dependencies are not followed.
N10S = "org.neo4j:neosemantics:5.1.0.0"
BROWSER = "org.neo4j.client:neo4j-browser:5.24.0"
COMPILER = "org.eclipse.jdt:ecj:3.46.100"
GRAPHFRAMES = [
    f"io.graphframes:{name}-spark4_2.13:0.12.3" for name in ("graphframes", "graphframes-graphx")
]

FOLDER = Path(__file__).parents[1] / "connector" / "ontopart" / "server" / "pins"
NO_DEPENDENCIES = (
    "<exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>"
)


def dependency(coordinates: str, extra: str = "") -> str:
    """Return a dependency as a POM spells it."""
    group, artifact, version = coordinates.split(":")
    return (
        f"<dependency><groupId>{group}</groupId><artifactId>{artifact}</artifactId>"
        f"<version>{version}</version>{extra}</dependency>"
    )


def resolve(dependencies: list[str]) -> list[str]:
    """Return a line for each jar: its SHA-256 sum, its size, and its path in a Maven repository."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pom.xml").write_text(
            "<project><modelVersion>4.0.0</modelVersion><groupId>ontopart</groupId>"
            "<artifactId>pins</artifactId><version>1</version>"
            f"<dependencies>{''.join(dependencies)}</dependencies></project>"
        )
        goal = ["dependency:copy-dependencies", "-DincludeScope=runtime", "-DoutputDirectory=jars"]
        layout = "-Dmdep.useRepositoryLayout=true"
        subprocess.run(
            ["mvn", "-B", "-q", "--strict-checksums", *goal, layout], cwd=folder, check=True
        )
        repository = Path(folder, "jars")
        return [
            f"{hashlib.sha256(jar.read_bytes()).hexdigest()} {jar.stat().st_size} "
            f"{jar.relative_to(repository).as_posix()}"
            for jar in sorted(repository.rglob("*.jar"))
        ]


if __name__ == "__main__":
    alone = [dependency(coordinates, NO_DEPENDENCIES) for coordinates in (N10S, BROWSER)]
    lists = {
        "server.txt": [dependency(NEO4J), *alone],
        "compiler.txt": [dependency(COMPILER, NO_DEPENDENCIES)],
        "graphframes.txt": [dependency(jar, NO_DEPENDENCIES) for jar in GRAPHFRAMES],
    }
    for name, dependencies in lists.items():
        lines = ["# Written by scripts/pin_jars.py.", *resolve(dependencies)]
        (FOLDER / name).write_text("\n".join(lines) + "\n")
