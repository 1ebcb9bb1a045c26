"""One headless Chromium for every test here. It can reach nothing but loopback."""

import os
import shutil

import pytest

from tests.kit.server import START_S, Server
from tests.ui.web.browsing import Browser
from ui.server.published import Published
from ui.web import information


@pytest.fixture(scope="session")
def chromium():
    binary = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not (binary and (driver := shutil.which("chromedriver"))):
        pytest.skip("Chromium and its driver are not installed (apt: chromium chromium-driver)")
    with Browser(binary, driver, sandbox=os.name == "nt" or os.geteuid() != 0) as opened:
        yield opened


@pytest.fixture
def browser(chromium):
    yield chromium
    chromium.reset()


@pytest.fixture(autouse=True)
def a_round_for_each_request(monkeypatch):
    monkeypatch.setattr(information, "ROUND_S", 0)


@pytest.fixture
def server(tmp_path, request):
    """Its parameter, if it is given one, is the time at which it starts."""
    with Server(tmp_path, start_s=getattr(request, "param", START_S)) as running:
        running.context.published = Published(running.inputs.layout.railway, running.inputs.trains)
        yield running


@pytest.fixture(scope="module")
def shared_server(tmp_path_factory):
    """For tests that change nothing."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running
