"""A busy server: who runs, who waits, who is refused, and callers who go away."""

import json
import subprocess
import sys

import pytest

import harness
from cutnode.v1 import search_pb2
from service import calls
from service.calls import ENDLESS, TRIVIAL, Code, await_load, batch, refusal, search, watch

BULK = search_pb2.PRIORITY_BULK
TIME = search_pb2.STOP_REASON_TIME


@pytest.fixture
def busy(start_server):
    """A server with a queue of two, whose one slot is held by the call `holder`."""
    server = start_server("--threads", 1, "--max-searches", 1, "--max-queue", 2, *calls.METRICS)
    server.holder = server.stub.Search.future(search(ENDLESS))
    await_load(server, running=1, queued=0)
    return server


def enqueue(server, *requests):
    waiting = []
    for request in requests:
        waiting.append(server.stub.WatchSearch(request))
        await_load(server, running=1, queued=len(waiting))
    return waiting


def test_a_short_search_does_not_wait_for_a_slot(busy):
    assert busy.stub.Search(search(TRIVIAL), timeout=60).result.exact
    assert not busy.holder.done()


def test_overload_is_refused_with_pushback(busy):
    waiting = enqueue(busy, watch(ENDLESS), watch(ENDLESS))
    for call, request in [
        (busy.stub.Search, search(ENDLESS)),
        (busy.stub.WatchSearch, watch(ENDLESS)),
        (busy.stub.SearchBatch, batch([ENDLESS])),
    ]:
        error = refusal(Code.RESOURCE_EXHAUSTED, call, request)
        assert "--max-queue 2" in error.details()
        assert 100 <= calls.pushback(error) <= 300
    assert not any(call.done() for call in waiting)


def test_grpc_itself_retries_a_refused_stream(busy):
    """It does so only if the refusal came with no headers."""
    waiting = enqueue(busy, watch(ENDLESS), watch(ENDLESS))
    policy = {
        "maxAttempts": 5,
        "initialBackoff": "100s",
        "maxBackoff": "100s",
        "backoffMultiplier": 1,
        "retryableStatusCodes": ["RESOURCE_EXHAUSTED"],
    }
    config = json.dumps({"methodConfig": [{"name": [{}], "retryPolicy": policy}]})
    with calls.own_channel(busy.address, ("grpc.service_config", config)) as channel:
        retried = calls.stub_of(channel).WatchSearch(watch(TRIVIAL), timeout=30)
        calls.eventually(lambda: "RESOURCE_EXHAUSTED" in busy.stderr)
        waiting[0].cancel()
        assert list(retried)[-1].result.exact


def test_interactive_goes_ahead_of_bulk_and_takes_its_place(busy):
    # Too large for a short slice, in the middle of which a call is not evicted.
    large = watch(ENDLESS, priority=BULK)
    large.MergeFromString(calls.field(15, bytes(2**17)))
    older, newer = enqueue(busy, large, large)
    interactive = busy.stub.WatchSearch(watch(ENDLESS))
    refusal(Code.RESOURCE_EXHAUSTED, lambda: newer)
    busy.holder.cancel()
    assert next(interactive).HasField("progress")
    await_load(busy, running=1, queued=1)
    interactive.cancel()
    assert next(older).HasField("progress")


def test_a_batch_gives_way_between_positions(start_server):
    server = start_server("--threads", 1, "--max-searches", 1)
    answers = server.stub.SearchBatch(batch([ENDLESS] * 10_000, seconds=0.02))
    next(answers)
    events = server.stub.WatchSearch(watch(ENDLESS), timeout=60)
    assert next(events).HasField("progress")
    events.cancel()
    assert [next(answers).index for _ in range(10)] == list(range(1, 11))


@pytest.mark.parametrize(("limit", "deadline"), [({"seconds": 0.2}, None), ({}, 2)])
def test_time_in_the_queue_counts(busy, limit, deadline):
    result = busy.stub.Search(search(ENDLESS, **limit), timeout=deadline).result
    assert result.stop_reason == TIME
    assert result.best_move in calls.ENDLESS_MOVES
    assert not busy.holder.done()


def test_a_deadline_is_met_behind_a_burst_of_short_slices(start_server):
    server = start_server("--threads", 1, "--max-searches", 1, "--max-queue", 400, *calls.METRICS)
    burst = [server.stub.Search.future(search(ENDLESS)) for _ in range(400)]
    await_load(server, running=1, queued=len(burst) - 1)
    assert server.stub.Search(search(ENDLESS), timeout=1.5).result.best_move in calls.ENDLESS_MOVES


def test_a_deadline_is_met_with_the_best_so_far(server):
    result = server.stub.Search(search(ENDLESS), timeout=1.5).result
    assert result.stop_reason == TIME
    assert result.depth > 0


def test_max_time_bounds_every_search(start_server):
    server = start_server("--max-time", "30ms")
    assert server.stub.Search(search(ENDLESS, seconds=1000)).result.stop_reason == TIME
    assert next(server.stub.SearchBatch(batch([ENDLESS]))).result.stop_reason == TIME


def test_cancelled_calls_cost_nothing_further(busy):
    waiting = [*enqueue(busy, watch(ENDLESS)), busy.stub.SearchBatch(batch([ENDLESS] * 9))]
    await_load(busy, running=1, queued=2)
    for call in [*waiting, busy.holder]:
        call.cancel()
    await_load(busy, running=0, queued=0)
    calls.await_idle(busy)
    assert calls.metrics(busy)["cutnode_request_memory_bytes"] == 0


def test_a_killed_caller_costs_nothing_further(start_server):
    server = start_server("--threads", 2, *calls.METRICS)
    program = (
        f"import grpc; channel = grpc.insecure_channel({server.address!r}); "
        "call = channel.unary_unary('/cutnode.v1.SearchService/Search'); "
        f"call({search(ENDLESS).SerializeToString()!r})"
    )
    env = harness.environment({"no_grpc_proxy": "127.0.0.1"})
    with subprocess.Popen([sys.executable, "-c", program], env=env) as caller:
        try:
            await_load(server, running=1, queued=0)
        finally:
            caller.kill()
    await_load(server, running=0, queued=0)
    calls.await_idle(server)


def test_a_batch_that_nobody_reads_rests_and_loses_nothing(start_server):
    server = start_server("--max-searches", 1, "--max-queue", 0, *calls.METRICS)
    count = 10_000
    with calls.own_channel(server.address, ("grpc.http2.bdp_probe", 0)) as channel:
        answers = calls.stub_of(channel).SearchBatch(batch([TRIVIAL] * count))
        next(answers)
        calls.await_idle(server)
        await_load(server, running=0, queued=0)
        assert calls.metrics(server)['cutnode_searches_total{stop_reason="solved"}'] < count / 2
        assert server.stub.Search(search(TRIVIAL)).result.exact
        assert [answer.index for answer in answers] == list(range(1, count))
