"""The built site, served from a sub-path on loopback, in headless Chromium.

Its machines are compiled only for `make playground-matrix`, since that takes minutes.
"""

import os
import shutil
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.support.playground import IS_COMPILED, Visit, new_context
from tests.support.running import ROOT

# These halve the browser's work: no process for each frame, and no optimising of WebAssembly.
THRIFT = ["--disable-site-isolation-trials", "--js-flags=--liftoff-only", "--disable-gpu"]


def needed(*names):
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"there is no {names[0]}")
    return path


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    fcntl = pytest.importorskip("fcntl")
    needed("npm")
    folder = tmp_path_factory.mktemp("host") / "a course" / "playground"
    # Tests run in several processes, which share the slow part of the build.
    with open(ROOT / "Makefile") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        settings = [f"SITE={folder}", f"MACHINES={'compiled' if IS_COMPILED else 'python'}"]
        subprocess.run([needed("make"), "-C", ROOT, "playground", *settings], check=True)
    return folder


@pytest.fixture(scope="session")
def address(site):
    handler = partial(Quiet, directory=site.parent.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/a%20course/playground/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    # The shell has no windows to draw, and so does far less work.
    path = needed("chromium", "chromium-browser", "google-chrome")
    path = shutil.which("chromium-headless-shell") or path
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[] if IS_COMPILED else THRIFT)


@pytest.fixture(scope="module")
def loaded(browser, address):
    """Python is slow to start, so tests share one page that has it."""
    visit = Visit(new_context(browser), address)
    visit.load()
    visit.value()
    return visit


@pytest.fixture
def playground(loaded):
    yield loaded
    trouble, loaded.trouble[:] = loaded.trouble[:], []
    assert trouble == []


@pytest.fixture(scope="module")
def profile(browser):
    """A browser's profile is slow to make, so tests share one. Python never arrives in it."""
    context = new_context(browser)
    context.add_init_script("fetch = () => new Promise(() => {})")
    # With its last page, its window would go too.
    context.new_page()
    return context


@pytest.fixture
def waiting(profile, address):
    """Opens tabs, in a browser that has saved nothing."""
    visits = []

    def visit(link="", viewport=None, **media):
        visits.append(tab := Visit(profile, address))
        tab.page.emulate_media(**media)
        if viewport:
            tab.page.set_viewport_size(viewport)
        return tab.load(link)

    yield visit
    for each in visits[1:]:
        each.page.close()
    visits[0].page.evaluate("localStorage.clear()")
    visits[0].page.close()
    assert [trouble for each in visits for trouble in each.trouble] == []
