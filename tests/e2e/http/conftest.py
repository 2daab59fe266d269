from contextlib import ExitStack

import pytest

import harness
from service.over_http import FLAGS, Front


@pytest.fixture
def start_front(start_server):
    """Like start_server, but gives the server's HTTP side."""
    with ExitStack() as fronts:

        def start(*flags, **settings):
            front = Front(start_server(*FLAGS, *flags, **settings))
            fronts.callback(front.disconnect)
            return front

        yield start


@pytest.fixture(scope="session")
def shared_front():
    server = harness.Server(*FLAGS, "--threads", 2)
    yield Front(server)
    server.stop()


@pytest.fixture
def front(shared_front):
    """A server with the default settings, which these tests share."""
    yield shared_front
    shared_front.disconnect()
    assert shared_front.server.process.poll() is None, shared_front.server.stderr
