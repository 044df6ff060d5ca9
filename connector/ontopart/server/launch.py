"""How Neo4j is configured and launched."""

import os
import re
import shlex
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import psutil

from ontopart._util.files import replacing
from ontopart.errors import ServerError
from ontopart.server import browser, java
from ontopart.server.jars import N10S
from ontopart.server.plugin import installable

HOST = "127.0.0.1"
MAIN_CLASS = "org.neo4j.server.CommunityEntryPoint"
_ADMIN_CLASS = "org.neo4j.cli.AdminTool"
_BROWSER = "browser.jar"
_JVM_FLAGS = [
    *(
        f"--add-opens=java.base/{name}=ALL-UNNAMED"
        for name in ("java.nio", "java.io", "sun.nio.ch")
    ),
    "-Dfile.encoding=UTF-8",
    "-Djava.net.preferIPv4Stack=true",
    "-XX:+UseParallelGC",
    # Otherwise it would stay up, half dead. The next command starts it again.
    "-XX:+ExitOnOutOfMemoryError",
]
_HEAP_FLAGS = {"server.memory.heap.initial_size": "-Xms", "server.memory.heap.max_size": "-Xmx"}
_SETTINGS = {
    "server.default_listen_address": HOST,
    "server.default_advertised_address": HOST,
    "server.https.enabled": "false",
    "dbms.security.auth_enabled": "true",
    "dbms.security.procedures.unrestricted": "n10s.*",
    "dbms.usage_report.enabled": "false",
    "client.allow_telemetry": "false",
    # Without these, an empty database takes half a gigabyte, and old logs pile up.
    "db.tx_log.preallocate": "false",
    "db.tx_log.rotation.retention_policy": "keep_none",
}
_LEAST_PAGE_CACHE_MB = 1024


def home_argument(folder: Path) -> str:
    """Return the word on a server's command line that marks it as this folder's."""
    return f"--home-dir={folder}"


def configure(folder: Path, jars: Sequence[Path], bolt_port: int, http_port: int) -> None:
    """Write neo4j.conf, with the settings of user.conf, and put our jars in plugins/."""
    for name in ("conf", "logs", "plugins"):
        (folder / name).mkdir(exist_ok=True)
    settings = _SETTINGS | browser.settings(HOST, http_port)
    # A million classes take about a gigabyte. The cache takes only what it uses.
    eighth_of_memory_mb = psutil.virtual_memory().total // 8 // 2**20
    settings["server.memory.pagecache.size"] = f"{max(eighth_of_memory_mb, _LEAST_PAGE_CACHE_MB)}m"
    settings |= dict(_user_settings(folder))
    for connector, port in (("bolt", bolt_port), ("http", http_port)):
        settings[f"server.{connector}.listen_address"] = f"{HOST}:{port}"
        settings[f"server.{connector}.advertised_address"] = f"{HOST}:{port}"
    lines = ["# Rewritten at every start. Put your own settings in user.conf."]
    lines += (f"{name}={value}" for name, value in settings.items())
    (folder / "conf" / "neo4j.conf").write_text("\n".join(lines) + "\n", encoding="utf-8")
    for old in filter(_is_plugin, (folder / "plugins").glob("*.jar")):
        old.unlink()
    for jar in filter(_is_plugin, jars):
        (folder / "plugins" / jar.name).write_bytes(installable(jar))
    for jar in filter(_is_browser, jars):
        browser.add_files(jar, folder / _BROWSER)


def set_initial_password(folder: Path, jars: Sequence[Path], password: str) -> None:
    """Set a new database's password, through a private file since a command line is public."""
    words = [*_class_path(folder, jars), _ADMIN_CLASS, "dbms", "set-initial-password", password]
    arguments = _argument_file(folder / "conf" / "admin.args", words)
    try:
        done = subprocess.run(
            [java.for_neo4j(), "-XX:TieredStopAtLevel=1", arguments],
            env=os.environ | {"NEO4J_HOME": str(folder), "NEO4J_CONF": str(folder / "conf")},
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
        )
    finally:
        (folder / "conf" / "admin.args").unlink()
    if done.returncode:
        cause = failure_cause(done.stdout + done.stderr).replace(password, "***")
        raise ServerError(f"Neo4j failed to start: {cause}.")


def spawn(folder: Path, jars: Sequence[Path]) -> "subprocess.Popen[bytes]":
    """Start Neo4j so that it outlives this process and its terminal."""
    heap = os.environ.get("ONTOPART_HEAP")
    if heap and not re.fullmatch(r"\d+[mMgG]", heap):
        raise ServerError(f"ONTOPART_HEAP must be a size such as 4g or 512m, not {heap!r}.")
    # Only Neo4j's own launcher would apply these settings. Of two flags, Java takes the later.
    java_flags = ["-XX:MaxRAMPercentage=50", f"-Dontopart.python={sys.executable}"]
    for name, value in _user_settings(folder):
        if name == "server.jvm.additional":
            java_flags += shlex.split(value)
        elif name in _HEAP_FLAGS and not (heap and name.endswith("initial_size")):
            java_flags.append(_HEAP_FLAGS[name] + re.sub(r"(?i)(?<=[kmg])i?b$", "", value))
    java_flags += [f"-Xmx{heap}"] if heap else []
    arguments = _argument_file(
        folder / "conf" / "java.args", [*_JVM_FLAGS, *java_flags, *_class_path(folder, jars)]
    )
    command = [java.for_neo4j(), arguments, MAIN_CLASS, home_argument(folder)]
    creation_flags = 0
    if sys.platform == "win32":
        creation_flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
    with (folder / "logs" / "console.log").open("wb") as console:
        return subprocess.Popen(
            [*command, f"--config-dir={folder / 'conf'}"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=console,
            stderr=subprocess.STDOUT,
            start_new_session=True,
            creationflags=creation_flags,
        )


def failure_cause(log: str) -> str:
    """Return the line of a Java log that best says why it failed."""
    lines = [line.strip() for line in log.splitlines() if line.strip()]
    for pattern in (r"^Caused by: (.*)", r"\bERROR\s+(.*)", r"^(\S+(?:Exception|Error)\b.*)"):
        if found := [match[1] for line in lines if (match := re.search(pattern, line))]:
            return found[-1].rstrip(".")
    return " ".join(lines[-2:]).rstrip(".") or "it left no message"


def _is_plugin(jar: Path) -> bool:
    return jar.name.startswith((N10S, "ontopart-"))


def _is_browser(jar: Path) -> bool:
    return jar.name.startswith(browser.JAR)


def _class_path(folder: Path, jars: Sequence[Path]) -> list[str]:
    # Plugins come first, as Neo4j's own launcher has them.
    plugins = sorted((folder / "plugins").glob("*.jar"))
    libraries = (
        folder / _BROWSER if _is_browser(jar) else jar for jar in jars if not _is_plugin(jar)
    )
    return ["-cp", os.pathsep.join(map(str, [*plugins, *libraries]))]


def _argument_file(path: Path, words: Sequence[str]) -> str:
    """Write Java's arguments to a file, since Windows limits the length of a command line."""
    quoted = ('"' + word.replace("\\", "\\\\").replace('"', '\\"') + '"' for word in words)
    with replacing(path, private=True) as file:
        # Java reads it in the system's encoding, which on Windows is not that of file names.
        text = "\n".join(quoted)
        file.write(text.encode("mbcs") if sys.platform == "win32" else os.fsencode(text))
    return f"@{path}"


def _user_settings(folder: Path) -> list[tuple[str, str]]:
    path = folder / "conf" / "user.conf"
    lines = path.read_text(encoding="utf-8-sig").splitlines() if path.exists() else []
    pairs = (line.partition("=") for line in lines if not line.lstrip().startswith("#"))
    return [(name.strip(), value.strip()) for name, equals, value in pairs if equals]
