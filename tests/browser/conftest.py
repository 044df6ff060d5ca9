import pytest
from playwright.sync_api import expect

from support import shell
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


@pytest.fixture
def opened(page, tmp_path):
    """Writes a report with the command and opens it. The page must stay quiet and offline."""
    path, trouble = tmp_path / "the report.html", []
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url != path.as_uri() and trouble.append(request.url))

    def open_report(*sources):
        result = shell.ontopart("report", *sources, "-o", path)
        assert result.returncode == 0, result.stderr
        page.goto("about:blank")
        page.goto(path.as_uri())
        expect(page.locator(".tile").first).to_be_visible()
        return page

    yield open_report
    assert trouble == []
