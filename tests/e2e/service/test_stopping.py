"""Every kind of work, against every way of stopping it. Left alone, each takes 10 s or more."""

import signal
import time

import grpc
import pytest

import harness
from cutnode.v1 import search_pb2, service_pb2
from cutnode.v1.position_pb2 import Position
from service import calls
from service.calls import ENDLESS, Code

WIDE = Position(game="generated", text="model=independent,width=1000,depth=2,leaf_cost_us=10000")
# The lowest skill looks one move ahead, and so would not reach the slow leaves of WIDE.
SHALLOW = Position(game="generated", text="width=1000,depth=1,leaf_cost_us=10000")
CHESS = Position(game="chess")
MODES = {
    "solve": ("Search", ENDLESS, {}),
    "watch": ("WatchSearch", ENDLESS, {}),
    "batch": ("SearchBatch", ENDLESS, {}),
    "othello": ("Search", Position(game="othello"), {}),
    "chess": ("Search", CHESS, {}),
    "mate": ("Search", CHESS, {"mate_limit": 30}),
    "classic": ("Search", ENDLESS, {"algorithm": "alphabeta"}),
    "trace": ("Search", WIDE, {"trace": True}),
    "all-moves": ("Search", WIDE, {"all_moves": True}),
    "all-leaves": ("Search", SHALLOW, {"all_moves": True}),
    "top-moves": ("Search", WIDE, {"top_moves": 3}),
    "skill": ("Search", SHALLOW, {"skill": 1}),
    "review": ("Review", Position(game=WIDE.game, text=WIDE.text, moves=["0"]), {}),
    "proof": ("Prove", WIDE, {}),
}
PROMPTLY = 4  # Seconds, on a busy machine.


def start(server, mode, timeout=60, **limits):
    method, position, fields = MODES[mode]
    where = {"positions": [position]} if method == "SearchBatch" else {"position": position}
    options = calls.options(cold=True, **fields, **limits)
    request = getattr(service_pb2, f"{method}Request")(options=options, **where)
    # On the wire, a unary call is a stream of one response.
    parse = getattr(service_pb2, f"{method}Response").FromString
    call = server.channel.unary_stream(f"/cutnode.v1.SearchService/{method}", None, parse)
    return call(request.SerializeToString(), timeout=timeout)


def stop_reason(call):
    """Of the last result. A proof that meets a limit has its result, and then an error."""
    results = []
    try:
        for response in call:
            results.append(response.result)
    except grpc.RpcError:
        assert results, call
    return results[-1].stop_reason


@pytest.fixture(scope="module")
def watched():
    server = harness.Server("--threads", 2, *calls.METRICS)
    yield server
    server.stop()


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("limit", "reason"),
    [
        ({"seconds": 0.03}, search_pb2.STOP_REASON_TIME),
        ({"node_limit": 5}, search_pb2.STOP_REASON_NODES),
        pytest.param({"timeout": 1}, search_pb2.STOP_REASON_TIME, marks=pytest.mark.slow),
    ],
    ids=["time", "nodes", "deadline"],
)
def test_a_limit(watched, mode, limit, reason):
    began = time.monotonic()
    assert stop_reason(start(watched, mode, **limit)) == reason
    assert time.monotonic() - began < PROMPTLY


@pytest.mark.parametrize("mode", MODES)
def test_cancelling(watched, mode):
    call = start(watched, mode)
    calls.await_load(watched, running=1, queued=0)
    call.cancel()
    calls.eventually(lambda: calls.metrics(watched)["cutnode_running_searches"] == 0, PROMPTLY)


def test_sigterm(start_server):
    server = start_server("--max-searches", 2 * len(MODES), *calls.METRICS)
    running = {mode: start(server, mode) for mode in MODES}
    calls.await_load(server, running=len(MODES), queued=0)
    server.process.terminate()
    reasons = {mode: stop_reason(call) for mode, call in running.items()}
    assert reasons == dict.fromkeys(MODES, search_pb2.STOP_REASON_SHUTDOWN)
    assert server.process.wait(PROMPTLY) == 0


@pytest.mark.parametrize(
    ("way", "code"),
    [
        ("time", "DEADLINE_EXCEEDED"),
        ("nodes", "FAILED_PRECONDITION"),
        ("cancel", "CANCELLED"),
        ("sigterm", "UNAVAILABLE"),
    ],
)
def test_a_proof_whose_search_is_over(start_server, way, code):
    """The book knows the value at once, and the proof is far too large to finish."""
    server = start_server(*calls.METRICS)
    limits = {"time": {"seconds": 0.3}, "nodes": {"node_limit": 100_000}}.get(way, {})
    call = server.stub.Prove(
        service_pb2.ProveRequest(position=calls.connect4(""), options=calls.options(**limits))
    )
    if not limits:
        calls.await_load(server, running=1, queued=0)
        call.cancel() if way == "cancel" else server.process.terminate()
    (line,) = calls.logged(server, "request")
    assert (line["code"], line["stop_reason"]) == (code, "solved")
    assert line["seconds"] < PROMPTLY


@pytest.mark.slow
@pytest.mark.parametrize("tree", [calls.text_tree, calls.flat_tree])
@pytest.mark.parametrize("method", ["Search", "Review", "Prove"])
def test_a_time_limit_stops_the_reading_of_a_large_tree(watched, tree, method):
    limit = calls.field(2, calls.options(seconds=0).SerializeToString())
    error = calls.send_bytes(watched.channel, method, tree(500_000) + limit).exception()
    assert error.code() == Code.DEADLINE_EXCEEDED
    assert "being read" in error.details()


@pytest.mark.slow
@pytest.mark.parametrize("method", ["Search", "DescribePosition"])
@pytest.mark.parametrize("way", ["cancel", "sigterm"])
def test_the_reading_of_a_large_tree_is_broken_off(start_server, method, way):
    server = start_server(*calls.METRICS)
    call = calls.send_bytes(server.channel, method, calls.text_tree(10_000_000))
    calls.await_load(server, running=1, queued=0)
    call.cancel() if way == "cancel" else server.process.send_signal(signal.SIGTERM)
    (line,) = calls.logged(server, "request")
    assert line["code"] == ("CANCELLED" if way == "cancel" else "UNAVAILABLE")
    assert "searches" not in line
