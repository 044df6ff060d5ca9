"""A real Chromium for Playwright: the system's, or else Playwright's own."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import Error, sync_playwright

from support.data import stop


@contextmanager
def launched():
    path = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    with sync_playwright() as playwright:
        try:
            # Neo4j Browser asks its maker's servers for news. No name resolves here.
            flags = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
            browser = playwright.chromium.launch(executable_path=path, args=flags)
        except Error:
            stop("there is no Chromium. Install it, or run: playwright install chromium")
        yield browser
        browser.close()
