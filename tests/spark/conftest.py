"""Each test runs in a classic session and under Spark Connect.

Without --exhaustive, only those that are marked `connect` do the latter. Those that are marked
`classic` need Spark's context, and never do.
"""

import pytest

from support.spark import connected, started


def pytest_generate_tests(metafunc):
    if "spark" in metafunc.fixturenames:
        marks = {mark.name for mark in metafunc.definition.iter_markers()}
        is_wanted = "connect" in marks or metafunc.config.getoption("exhaustive")
        kinds = ["classic", "connect"] if is_wanted and "classic" not in marks else ["classic"]
        metafunc.parametrize("spark", kinds, indirect=True, scope="module")


@pytest.fixture(scope="module")
def spark(request, tmp_path_factory):
    is_classic = request.param == "classic"
    with (
        started("local[2]")
        if is_classic
        else connected(tmp_path_factory.mktemp("connect")) as session
    ):
        yield session
