from contextlib import ExitStack, closing

import pytest

from tests.kit.server import DESKS, PASSWORD, Server
from ui.remote.connection import Connection


@pytest.fixture
def server(tmp_path):
    with Server(tmp_path) as running:
        yield running


@pytest.fixture
def log_in(server):
    with ExitStack() as stack:

        def connect(name, *urls):
            connection = stack.enter_context(closing(Connection(urls or [server.url])))
            connection.log_in(name, PASSWORD, DESKS.get(name, ""))
            return connection

        yield connect
