"""Every way to give up on a search frees the server."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest

import harness
from client.libraries.positions import ENDLESS, TRIVIAL
from cutnode import AsyncClient, Client, ClosedError, Position
from service.calls import METRICS, await_load


@pytest.fixture(scope="module")
def metered_server():
    server = harness.Server("--threads", 1, "--max-time", 0, *METRICS)
    yield server
    server.stop()


@pytest.fixture
def watched(metered_server):
    """A server that must be idle when the test ends."""
    yield metered_server
    await_load(metered_server, running=0, queued=0)


def test_leaving_a_stream(watched):
    with Client(watched.address) as engine:
        for _ in engine.watch(ENDLESS):
            await_load(watched, running=1, queued=0)
            break
        await_load(watched, running=0, queued=0)
        with engine.watch(ENDLESS) as stream:
            next(stream)
        await_load(watched, running=0, queued=0)
        assert list(stream) == []


def test_another_thread_cancels_a_stream_or_closes_the_client(watched):
    with ThreadPoolExecutor() as threads, Client(watched.address) as engine:
        stream = engine.batch([ENDLESS])
        reading = threads.submit(list, stream)
        await_load(watched, running=1, queued=0)
        stream.cancel()
        assert reading.result() == []
        await_load(watched, running=0, queued=0)

        searching = threads.submit(engine.search, ENDLESS)
        await_load(watched, running=1, queued=0)
        engine.close()
        assert isinstance(searching.exception(), ClosedError)


def test_asyncio_cancels_a_task_closes_a_stream_or_closes_the_client(watched):
    async def load(running):
        await asyncio.to_thread(await_load, watched, running, 0)

    async def scenario():
        async with engine:
            task = asyncio.create_task(engine.search(ENDLESS))
            await load(1)
            task.cancel()
            await load(0)
            assert task.cancelled()

            stream = engine.watch(ENDLESS)
            await anext(stream)
            await stream.aclose()
            await load(0)

            task = asyncio.create_task(engine.search(ENDLESS))
            await load(1)
        with pytest.raises(ClosedError):
            await task

    engine = AsyncClient(watched.address)  # Before there is a loop.
    asyncio.run(scenario())


def test_a_closed_client_refuses(engine):
    engine.close()
    with pytest.raises(ClosedError):
        engine.search(TRIVIAL)


def test_threads_and_tasks_share_a_client(server):
    positions = [Position("tree", [value, -1]) for value in range(20)]

    async def scenario():
        async with AsyncClient(server.address) as engine:
            results = await asyncio.gather(*map(engine.search, positions))
        # A notebook calls the blocking client while a loop is running.
        with Client(server.address) as blocking, ThreadPoolExecutor(4) as threads:
            return [*results, *blocking.batch(positions), *threads.map(blocking.search, positions)]

    assert [result.value for result in asyncio.run(scenario())] == list(range(20)) * 3
