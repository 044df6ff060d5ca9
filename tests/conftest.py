import os
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

import ontopart
from ontopart.server.managed import ManagedServer
from support import servers
from support.database import wipe

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")

# Tests start hundreds of Pythons. With no bytecode, each would spend two seconds compiling.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

# Left out without --all, as is all that needs Spark, so that the rest take a few minutes.
SLOW = (
    *("browser/", "faults/", "test_docstrings", "test_manual", "test_notebooks"),
    *("cypher/test_exploring", "cypher/test_naming", "cypher/test_plugin_jar"),
    *("cypher/test_adopting", "cypher/test_operations", "cypher/test_users_data"),
    *("connector/database/ingest/", "connector/database/layout/", "connector/database/read/"),
    *(
        "connector/database/test_without_plugin",
        "connector/items/test_quality",
        "cypher/test_items",
    ),
    *("connector/database/write/test_releases", "connector/database/write/test_stored_topics"),
    *("connector/formats/test_fuzzing", "connector/formats/owl/", "connector/server/test_managed"),
    *("connector/partitions/releases/test_previous", "connector/partitions/test_round_trips"),
    *("connector/matching/test_quality", "connector/modules/test_owl_api"),
    *("connector/partitions/topics/test_themes", "connector/modules/test_by_topic"),
    *("connector/modules/test_editable", "connector/matching/test_broad"),
    "connector/formats/hierarchies/test_tables",
    *("connector/partitions/topics/test_quality", "connector/partitions/topics/test_steering"),
    *(
        "connector/matching/test_curation",
        "connector/matching/test_outputs",
        "algorithms/updating/",
    ),
    *(
        "cypher/test_match_procedures",
        "cypher/test_first_writers",
        "connector/database/write/test_styling",
    ),
)


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="also run the slow tests")
    parser.addoption("--exhaustive", action="store_true", help="also run the longest tests")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    if not config.getoption("exhaustive"):
        items[:] = [item for item in items if not item.get_closest_marker("exhaustive")]
    if config.getoption("markexpr") != "model":
        items[:] = [item for item in items if not item.get_closest_marker("model")]
    for item in items:
        if {"server", "neo4j_server"} & set(item.fixturenames):
            item.add_marker("server")
        if item.nodeid.removeprefix("tests/").startswith(SLOW) or item.get_closest_marker("spark"):
            item.add_marker("slow")
    # A test that is asked for by its path always runs.
    if not (config.getoption("all") or config.getoption("file_or_dir")):
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


@pytest.fixture(scope="session", autouse=True)
def home(tmp_path_factory):
    """Keeps every test away from the databases of whoever runs it."""
    folder = tmp_path_factory.mktemp("home with spaces")
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("NEO4J_")]:
            patch.delenv(name)
        patch.setenv("ONTOPART_HOME", str(folder))
        # No Java here lives long enough to repay its optimising compiler.
        patch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1")
        yield folder
        ManagedServer().stop()


@pytest.fixture(scope="session")
def server(home):
    """The address of the real managed server, started once."""
    return ManagedServer().start()


@pytest.fixture(scope="session")
def neo4j_server(request, tmp_path_factory):
    """The server of the database tests. support/servers.py says which that is."""
    choice = servers.chosen()
    if choice == "managed":
        request.getfixturevalue("server")
        yield servers.described(ManagedServer())
        return
    home = tmp_path_factory.mktemp("neo4j")
    with servers.in_docker() if choice == "docker" else servers.of_version(choice, home) as found:
        yield found


@pytest.fixture
def db(neo4j_server, monkeypatch):
    """An empty database, which commands reach too."""
    monkeypatch.setenv("NEO4J_URI", neo4j_server.uri)
    monkeypatch.setenv("NEO4J_PASSWORD", neo4j_server.password)
    with ontopart.connect() as database:
        wipe(database)
        yield database


@pytest.fixture
def managed_db(server):
    """An empty database on the managed server."""
    with ontopart.connect() as database:
        wipe(database)
        yield database


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def web(tmp_path):
    """A web server on loopback for the folder `site`, which notes what it is asked for.

    It first answers with each status and Retry-After in `refusals`.
    """
    requests, refusals = [], []

    class Handler(SimpleHTTPRequestHandler):
        def do_GET(self):
            if not refusals:
                return super().do_GET()
            status, retry_after = refusals.pop()
            self.send_response(status)
            self.send_header("Retry-After", retry_after)
            return self.end_headers()

        def log_request(self, *_):
            requests.append(self.path)

        def log_message(self, *_):
            pass

    (tmp_path / "site").mkdir(exist_ok=True)
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(Handler, directory=tmp_path / "site")
    ) as http:
        threading.Thread(target=http.serve_forever, args=(0.01,)).start()
        yield SimpleNamespace(
            url=f"http://127.0.0.1:{http.server_port}", requests=requests, refusals=refusals
        )
        http.shutdown()
