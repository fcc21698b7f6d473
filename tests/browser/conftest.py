import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.person import Person
from tests.qms.cli.processes import Server

CHROMIUM_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
OFFLINE = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
)


@pytest.fixture
def server(request, tmp_path, monkeypatch):
    """`qms serve` on an empty data folder, with its embedded worker. With a scene, a server in this process instead."""
    if "committed_scene" in request.fixturenames:
        monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # the scene works beside Playwright's event loop
        yield request.getfixturevalue("live_server")
        return
    with Server("serve", folder=tmp_path / "data") as running:
        yield running
        assert "Traceback" not in running.output, running.output


@pytest.fixture
def chromium():
    path = next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    assert path, f"None of {CHROMIUM_NAMES} is on PATH ({os.environ['PATH']})."
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=OFFLINE)
        yield browser
        browser.close()


@pytest.fixture
def person(server, chromium):
    """Makes people, each with a browser of their own. A console error or a failed request fails the test."""
    faults = []
    yield lambda: Person(chromium.new_context(base_url=server.url).new_page(), faults)
    assert faults == []
