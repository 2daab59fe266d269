"""Runs each test of the Python package on both of its clients."""

import asyncio
import inspect
from contextlib import ExitStack

import pytest

from cutnode import AsyncClient, Client
from service import calls


class Awaited:
    """An AsyncClient that is called like a Client."""

    def __init__(self, runner, client):
        self._runner, self._client = runner, client

    def __getattr__(self, name):
        def call(*args, **settings):
            outcome = getattr(self._client, name)(*args, **settings)
            return self._each(outcome) if inspect.isasyncgen(outcome) else self._runner.run(outcome)

        return call

    def _each(self, items):
        async def step():
            return await anext(items, None)

        return iter(lambda: self._runner.run(step()), None)


@pytest.fixture(params=["blocking", "asyncio"])
def connect(request):
    """connect(address, **settings) gives a client that is closed with the test."""
    with asyncio.Runner() as runner, ExitStack() as clients:

        def open_client(*args, **settings):
            if request.param == "blocking":
                client = Client(*args, **settings)
            else:
                client = Awaited(runner, AsyncClient(*args, **settings))
            clients.callback(client.close)
            return client

        yield open_client


@pytest.fixture
def engine(connect, server):
    return connect(server.address)


@pytest.fixture
def full_server(start_server):
    """A server with no queue, whose one slot is held by the call `holder`."""
    server = start_server("--threads", 1, "--max-searches", 1, "--max-queue", 0)
    server.holder = server.stub.WatchSearch(calls.watch(calls.ENDLESS))
    next(server.holder)  # Progress comes only from a slot.
    return server
