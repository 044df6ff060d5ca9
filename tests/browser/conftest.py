import pytest
from playwright.sync_api import expect

from support.chromium import launched

# Another worker may be starting Neo4j or Spark on the same cores.
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def chromium():
    with launched() as browser:
        yield browser


@pytest.fixture
def page(chromium):
    with chromium.new_context(viewport={"width": 1440, "height": 1000}) as context:
        context.set_default_timeout(120_000)
        yield context.new_page()
