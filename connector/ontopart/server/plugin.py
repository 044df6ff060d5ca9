"""Building the plugin's jar, with a compiler that is itself a jar, so that no JDK is needed."""

import hashlib
import io
import os
import re
import subprocess
import tempfile
import zipfile
from itertools import product
from pathlib import Path

import ontopart_cypher
from ontopart._util.files import replacing
from ontopart.errors import ServerError
from ontopart.server import jars, java
from ontopart.versions import FORMAT_VERSION, VERSION

_PACKAGE = Path(ontopart_cypher.__file__).parent
_COMPILED_AGAINST = (
    "neo4j-procedure-api-",
    "neo4j-graphdb-api-",
    "neo4j-resource-",
    "neo4j-common-",
    "neo4j-kernel-",
    "neo4j-io-",
    "neo4j-values-",
    "neo4j-token-",
    "neo4j-collections-",
    "neo4j-schema-",
    "neo4j-gql-status-",
    "neo4j-logging-",
    "jackson-core-",
    "jackson-databind-",
    "jackson-annotations-",
)
_IN_NEO4J = re.compile(
    r"(?:META-INF/versions/\d+/)?(?:module-info|com/fasterxml/|javax/(?:activation|xml/bind)/"
    r"|org/slf4j/|org/apache/commons/(?:codec|io|lang3|logging|text)/)"
)


def plugin_jar() -> Path:
    """Return the jar for this release, which is built on first use and kept in the cache."""
    sources = sorted((_PACKAGE / "plugin" / "src").rglob("*.java"))
    resources = _resources()
    digest = hashlib.sha256(repr(resources).encode())
    for source in sources:
        digest.update(source.read_bytes())
    jar = jars.cache_folder() / "jars" / f"ontopart-{VERSION}-{digest.hexdigest()[:12]}.jar"
    if not zipfile.is_zipfile(jar):
        content = _pack(_compile(sources) | resources)
        with jars.writing_cache(), replacing(jar) as file:
            file.write(content)
    return jar


def n10s_jar() -> Path:
    """Return n10s's jar, as it is published."""
    return jars.fetch([jar for jar in jars.pinned() if jar.name.startswith(jars.N10S)], "n10s")[0]


def installable(jar: Path) -> bytes:
    """Return a plugin's bytes, with n10s's old copies of Neo4j's own libraries left out."""
    if not jar.name.startswith(jars.N10S):
        return jar.read_bytes()
    slim = jar.with_name(
        f"slim-{hashlib.sha256(_IN_NEO4J.pattern.encode()).hexdigest()[:8]}-{jar.name}"
    )
    if not zipfile.is_zipfile(slim):
        with zipfile.ZipFile(jar) as archive:
            names = (name for name in archive.namelist() if not _IN_NEO4J.match(name))
            content = _pack({name: archive.read(name) for name in names})
        with jars.writing_cache(), replacing(slim) as file:
            file.write(content)
    return slim.read_bytes()


def _resources() -> dict[str, bytes]:
    texts = {"queries/ontologies/list.cypher": ontopart_cypher.query("ontologies/list")}
    texts["queries/plugin/internals.cypher"] = ontopart_cypher.query("plugin/internals")
    for kind, name in product(ontopart_cypher.KINDS, ontopart_cypher.query_names("explore")):
        texts[f"queries/{kind}/{name}.cypher"] = ontopart_cypher.query(name, kind)
    texts |= {"version": VERSION, "format-version": str(FORMAT_VERSION)}
    return {f"ontopart/{path}": text.encode() for path, text in texts.items()}


def _compile(sources: list[Path]) -> dict[str, bytes]:
    wanted = [jar for jar in jars.pinned() if jar.name.startswith(_COMPILED_AGAINST)]
    compiler, *libraries = jars.fetch([*jars.pinned("compiler"), *wanted], "a Java compiler")
    with tempfile.TemporaryDirectory() as folder:
        # 17 is the oldest Java that Neo4j 5.26 runs on.
        flags = ["-17", "-proc:none", "-parameters", "-nowarn", "-encoding", "UTF-8", "-d", folder]
        class_path = ["-cp", os.pathsep.join(map(str, libraries))]
        done = subprocess.run(
            [
                java.for_neo4j(),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                compiler,
                *flags,
                *class_path,
                *sources,
            ],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
        )
        if done.returncode:
            raise ServerError(f"the plugin did not compile: {' '.join(done.stderr.split())[:500]}")
        classes = sorted(Path(folder).rglob("*.class"))
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in classes}


def _pack(entries: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in ({"META-INF/MANIFEST.MF": b"Manifest-Version: 1.0\n"} | entries).items():
            # ZipInfo's fixed date makes the same sources give the same bytes.
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
