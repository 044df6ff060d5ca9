import pytest

from support.chromium import launched


@pytest.fixture(scope="module")
def chromium():
    with launched() as browser:
        yield browser


@pytest.fixture
def page(chromium):
    with chromium.new_context(viewport={"width": 1440, "height": 1000}) as context:
        yield context.new_page()
