"""Starting, finding and stopping the managed server."""

import json
import os
import secrets
import shutil
import socket
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

import psutil
from filelock import FileLock, Timeout
from platformdirs import user_data_path

from ontopart._util.files import replacing
from ontopart._util.progress import log
from ontopart.errors import ServerError
from ontopart.server import jars, launch
from ontopart.server.launch import HOST
from ontopart.server.plugin import plugin_jar

USER = "neo4j"
_START_SECONDS = 300
_STOP_SECONDS = 120
_LEAST_FREE_BYTES = 10 << 20
_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Address:
    """Where a running server listens, and its password."""

    bolt_port: int
    http_port: int
    password: str = field(repr=False)

    @property
    def uri(self) -> str:
        """The URI for Bolt."""
        return f"bolt://{HOST}:{self.bolt_port}"

    @property
    def browser(self) -> str:
        """The URL of Neo4j Browser, with the connection filled in."""
        connect = quote(f"bolt://{USER}@{HOST}:{self.bolt_port}", safe=":/@")
        return f"http://{HOST}:{self.http_port}/browser/?connectURL={connect}"


class ManagedServer:
    """The one server of a home folder. Any number of processes may share it."""

    def __init__(self, home: Path | None = None) -> None:
        """Take a home folder, or else ONTOPART_HOME or the user's folder for data."""
        home = home or Path(
            os.environ.get("ONTOPART_HOME") or user_data_path("ontopart", appauthor=False)
        )
        self.folder = home.expanduser().resolve() / "neo4j"
        self._state_file = self.folder / "state.json"
        self._password_file = self.folder / "password"

    def address(self) -> Address | None:
        """Return where the server is, if it is up."""
        state = self._state()
        if state.get("ready") and self._process() and _accepts(state["bolt"]):
            return Address(state["bolt"], state["http"], self._password())
        return None

    def start(self) -> Address:
        """Start the server unless it is up, and wait until it is."""
        if address := self.address():
            return address
        with self._exclusively():
            if not self._state() and (unreachable := self._process()):
                self._end(unreachable)
            # One that an interrupted command left starting is waited for, not doubled.
            process = self._process() or self._launch()
            self._wait_until_ready(process)
            self._save_state(self._state() | {"ready": 1})
            return Address(self._state()["bolt"], self._state()["http"], self._password())

    def stop(self) -> bool:
        """Stop the server, and tell whether it was running."""
        if not self.folder.exists():
            return False
        with self._exclusively():
            if process := self._process():
                self._end(process)
            return process is not None

    def advice(self) -> str:
        """Say why the server may have failed while it ran, and what to do."""
        restart = "run `ontopart db stop` and try again."
        if shutil.disk_usage(self.folder).free < _LEAST_FREE_BYTES:
            return f"The disk of {self.folder} is full. Make room, then {restart}"
        # A full heap ends Java, on the console. Full network buffers end only the connection.
        logs = (self._log.with_name(name) for name in ("console.log", "debug.log"))
        if any("java.lang.OutOfMemoryError" in _read(path) for path in logs):
            return f"It ran out of memory. Set ONTOPART_HEAP higher, then {restart}"
        return f"Check its memory (ONTOPART_HEAP), its disk and {self._log.parent}, then {restart}"

    @contextmanager
    def _exclusively(self) -> Iterator[None]:
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            lock = FileLock(self.folder / "start.lock")
            try:
                lock.acquire(timeout=0.5)
            except Timeout:
                log.info("Waiting for another command that is starting or stopping Neo4j")
                lock.acquire()
            try:
                yield
            finally:
                lock.release()
        except OSError as error:
            raise ServerError(
                f"cannot run Neo4j in {self.folder}: {error.strerror}. "
                "Set ONTOPART_HOME to a folder that you can write to."
            ) from None

    def _launch(self) -> psutil.Process:
        paths = [*jars.fetch(jars.pinned(), "Neo4j, n10s and Neo4j Browser"), plugin_jar()]
        log.info("Starting Neo4j in %s", self.folder)
        state = self._state()
        bolt, http = _free_ports(state.get("bolt", 0), state.get("http", 0))
        launch.configure(self.folder, paths, bolt, http)
        if not (self.folder / "data" / "databases" / "system").exists():
            # Hex, so that it can never look like a flag.
            password = secrets.token_hex(12)
            with replacing(self._password_file, private=True) as file:
                file.write(password.encode())
            launch.set_initial_password(self.folder, paths, password)
        for old in (self._log, self._log.with_name("debug.log")):
            with suppress(FileNotFoundError):
                old.replace(old.with_suffix(".log.last"))
        self._save_state({"bolt": bolt, "http": http})
        child = launch.spawn(self.folder, paths)
        # It is meant to outlive this object, which would otherwise warn of that.
        child.returncode = 0
        self._save_state({"bolt": bolt, "http": http, "pid": child.pid})
        return psutil.Process(child.pid)

    def _wait_until_ready(self, process: psutil.Process) -> None:
        deadline = time.monotonic() + _START_SECONDS
        state = self._state()
        # Neo4j opens HTTP last. Its log shows that the port is its own and not a stranger's.
        while not (
            _accepts(state["http"]) and (state.get("ready") or "Started." in _read(self._log))
        ):
            if not _is_alive(process):
                output = _read(self._log) + _read(self._log.with_name("console.log"))
                raise ServerError(
                    f"Neo4j failed to start: {launch.failure_cause(output)}. "
                    f"Its logs are in {self._log.parent}."
                )
            if time.monotonic() > deadline:
                self._end(process)
                raise ServerError(f"Neo4j did not start in {_START_SECONDS} s. See {self._log}.")
            time.sleep(_POLL_SECONDS)

    def _end(self, process: psutil.Process) -> None:
        with suppress(psutil.NoSuchProcess):
            process.terminate()
            deadline = time.monotonic() + _STOP_SECONDS
            while _is_alive(process):
                if time.monotonic() > deadline:
                    process.kill()  # Neo4j recovers from its transaction log.
                time.sleep(_POLL_SECONDS)
        with suppress(psutil.Error):
            process.wait(0)  # Reaps it, if it is a child of this process.

    def _process(self) -> psutil.Process | None:
        """Find the server's process. A pid counts only if its command line is this server's."""
        if not self.folder.exists():
            return None
        state = self._state()
        # With no pid, the state was lost, or the command that launched it died just then.
        for pid in [state["pid"]] if "pid" in state else psutil.pids():
            with suppress(psutil.Error, ValueError):
                process = psutil.Process(pid)
                if {launch.MAIN_CLASS, launch.home_argument(self.folder)} <= set(process.cmdline()):
                    return process
        return None

    @property
    def _log(self) -> Path:
        return self.folder / "logs" / "neo4j.log"

    def _state(self) -> dict[str, int]:
        with suppress(ValueError, TypeError, AttributeError):
            state = {key: int(value) for key, value in json.loads(_read(self._state_file)).items()}
            if {"bolt", "http"} <= state.keys():
                return state
        return {}

    def _save_state(self, state: dict[str, int]) -> None:
        with replacing(self._state_file, private=True) as file:
            file.write(json.dumps(state).encode())

    def _password(self) -> str:
        if password := _read(self._password_file).strip():
            return password
        raise ServerError(f"the managed server's password is missing from {self._password_file}.")


def _read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""


def _is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def _accepts(port: int) -> bool:
    with socket.socket() as probe:
        probe.settimeout(1)
        return probe.connect_ex((HOST, port)) == 0


def _free_ports(*preferred: int) -> list[int]:
    """Return the preferred ports where they are free, so that bookmarks last, or else others."""
    with ExitStack() as held:
        ports = []
        for port in preferred:
            try:
                probe = socket.create_server((HOST, port))
            except (OSError, OverflowError):
                probe = socket.create_server((HOST, 0))
            ports.append(held.enter_context(probe).getsockname()[1])
        return ports
