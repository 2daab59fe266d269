"""One Chromium and one server for all the tests that need a browser."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import harness
from web.board import HTTP, Board, url_of

# Chromium shall call nobody but the tests' own servers.
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="package")
def browser():
    chromium = shutil.which("chromium")
    assert chromium, "these tests need chromium on the PATH"
    expect.set_options(timeout=harness.PATIENCE_SECONDS * 1000)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        yield launched
        launched.close()


@pytest.fixture(scope="package")
def context(browser):
    return browser.new_context(
        permissions=["clipboard-read", "clipboard-write"],
        viewport={"width": 900, "height": 700},
        reduced_motion="reduce",  # Chromium draws on the processor here.
    )


@pytest.fixture
def page(context):
    """A new tab. An uncaught exception or a breach of the security policy fails the test."""
    tab = context.new_page()
    faults = []
    tab.on("pageerror", lambda error: faults.append(error.stack))
    tab.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    yield tab
    tab.close()
    assert faults == []


@pytest.fixture(scope="package")
def web_server():
    started = harness.Server("--threads", 1, "--table", "64MiB", *HTTP)
    yield started
    started.stop()


@pytest.fixture
def board(page, web_server):
    return Board(page, url_of(web_server))
