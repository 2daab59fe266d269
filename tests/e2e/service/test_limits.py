"""Input at and past each limit, and the memory that it takes."""

import contextlib
import json

import grpc
import pytest

from cutnode.v1 import service_pb2
from cutnode.v1.position_pb2 import Position
from service import calls
from service.calls import (
    ENDLESS,
    TRIVIAL,
    Code,
    batch,
    field,
    flat_tree,
    refusal,
    search,
    send_bytes,
    text_tree,
)

MAX_NODES = 10_000_000


def value_of(call):
    return service_pb2.SearchResponse.FromString(call.result()).result.value


@pytest.mark.slow
@pytest.mark.parametrize("tree", [text_tree, flat_tree])
def test_the_largest_tree_gets_through_and_its_memory_comes_back(start_server, tree):
    server = start_server()
    assert value_of(send_bytes(server.channel, "Search", tree(MAX_NODES))) == 7
    error = send_bytes(server.channel, "Search", tree(MAX_NODES + 1)).exception()
    assert error.code() == Code.INVALID_ARGUMENT
    assert str(MAX_NODES) in error.details().replace(",", "")
    calls.eventually(lambda: calls.memory_mib(server, "VmRSS") < 16 + 100)


def test_a_batch_is_limited(server):
    error = refusal(Code.INVALID_ARGUMENT, server.stub.SearchBatch, batch([Position()] * 100_001))
    assert "100000 positions" in error.details()


def test_moves_are_limited(server):
    endless_moves = search(Position(game="connect4", moves=[""] * 200_000))
    assert "256KiB" in refusal(Code.INVALID_ARGUMENT, server.stub.Search, endless_moves).details()


def test_a_compressed_request_is_refused(server):
    request = search(Position(game="tree", text="1" + " " * 10_000))
    refusal(Code.UNIMPLEMENTED, server.stub.Search, request, compression=grpc.Compression.Gzip)


def test_a_request_that_can_never_fit_is_not_to_be_retried(start_server):
    server = start_server("--request-memory", "16MiB")
    error = send_bytes(server.channel, "Search", text_tree(200_000)).exception()
    assert (error.code(), calls.pushback(error)) == (Code.RESOURCE_EXHAUSTED, -1)
    assert "--request-memory" in error.details()


def test_a_message_larger_than_its_share_is_not_to_be_retried(start_server):
    server = start_server("--request-memory", "64MiB")
    error = send_bytes(server.channel, "Search", text_tree(3, 2**27)).exception()
    assert (error.code(), calls.pushback(error)) == (Code.RESOURCE_EXHAUSTED, -1)
    assert "--request-memory" in error.details()
    assert "try again" not in error.details()


def test_a_trace_that_nobody_reads_counts_against_the_budget(start_server):
    server = start_server(*calls.METRICS)
    wide = Position(game="generated", text="model=independent,width=8,depth=7")
    with calls.own_channel(server.address, ("grpc.http2.bdp_probe", 0)) as channel:
        answers = calls.stub_of(channel).SearchBatch(batch([wide] * 20, trace=True, cold=True))
        size = next(answers).ByteSize()
        assert calls.metrics(server)["cutnode_request_memory_bytes"] > size > 2**18


def test_a_large_proof_that_nobody_reads_counts_against_the_budget(start_server):
    server = start_server(*calls.METRICS)
    wide = Position(game="generated", text="model=independent,width=14,depth=9")
    with calls.own_channel(server.address, ("grpc.http2.bdp_probe", 0)) as channel:
        answers = calls.stub_of(channel).Prove(service_pb2.ProveRequest(position=wide))
        size = next(a.result.proof.bytes for a in answers if a.HasField("result"))
        calls.await_load(server, running=0, queued=0)
        assert calls.metrics(server)["cutnode_request_memory_bytes"] > size > 2**19


def test_a_large_description_that_nobody_reads_counts_against_the_budget(start_server):
    server = start_server(*calls.METRICS)
    children = [{"name": f"{number:0250}", "value": 1} for number in range(4000)]
    tree = Position(game="tree", text=json.dumps({"children": children}))
    request = service_pb2.DescribePositionRequest(position=tree).SerializeToString()
    with calls.own_channel(server.address, ("grpc.http2.bdp_probe", 0)) as channel:
        # Called as a stream, it is not read until asked for.
        answers = channel.stream_stream("/cutnode.v1.SearchService/DescribePosition")(
            iter([request])
        )
        answers.initial_metadata()
        held = calls.metrics(server)["cutnode_request_memory_bytes"]
        assert held > len(next(answers)) > 2**19


@pytest.mark.parametrize(
    ("method", "tree", "code"),
    [
        ("Search", b"[3,5]", Code.OK),
        ("DescribePosition", b"[3,5]", Code.OK),
        ("Search", b"[3,5", Code.INVALID_ARGUMENT),
    ],
)
def test_a_call_frees_its_memory_before_it_ends(start_server, method, tree, code):
    server = start_server("--request-memory", "32MiB")
    # Two of these do not fit at once.
    message = field(1, field(1, b"tree") + field(2, tree + b" " * 600_000))
    assert {send_bytes(server.channel, method, message).code() for _ in range(30)} == {code}


def flood(server, message, callers, method="/cutnode.v1.SearchService/Search"):
    """Sends `message` on many connections at once, and gives the calls when all have ended."""
    with contextlib.ExitStack() as stack:
        channels = [stack.enter_context(calls.own_channel(server.address)) for _ in range(callers)]
        sent = [channel.unary_unary(method).future(message, timeout=120) for channel in channels]
        return [call.exception() or call for call in sent]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("nodes", "padding", "callers"), [(500_000, 0, 40), (3, 2**24, 24), (3, 2**28, 2)]
)
def test_many_large_messages_stay_within_the_budget(start_server, nodes, padding, callers):
    server = start_server("--request-memory", "128MiB", "--threads", 2)
    innocent = server.stub.Search.future(search(ENDLESS, threads=1))
    for call in flood(server, text_tree(nodes, padding), callers):
        if call.code() == Code.OK:
            assert value_of(call) == 7
        else:
            assert call.code() == Code.RESOURCE_EXHAUSTED
            assert "--request-memory" in call.details()
    assert not innocent.done()
    assert calls.memory_mib(server, "VmHWM") < 16 + 128 + 48
    assert value_of(send_bytes(server.channel, "Search", text_tree(500_000))) == 7


@pytest.mark.slow
def test_small_calls_pass_under_the_smallest_budget(start_server):
    server = start_server("--request-memory", "8MiB")
    for _ in range(3):
        assert [value_of(call) for call in flood(server, text_tree(5), 80)] == [7] * 80


@pytest.mark.slow
@pytest.mark.parametrize("method", [calls.HEALTH_CHECK, calls.REFLECTION])
@pytest.mark.parametrize(("size", "callers"), [(2**28, 2), (2**23, 30)])
def test_large_messages_to_health_and_reflection_stay_within_the_budget(
    start_server, method, size, callers
):
    server = start_server("--request-memory", "64MiB")
    ended = flood(server, field(1, b"x" * size), callers, method)
    assert {call.code() for call in ended} == {Code.RESOURCE_EXHAUSTED}
    assert calls.memory_mib(server, "VmHWM") < 128
    assert calls.health(server.channel) == calls.SERVING


@pytest.mark.slow
def test_under_a_cap_on_address_space(start_server):
    capped = ["prlimit", f"--as={2**30}"]
    assert "does not fit" in calls.failed_start("--table", "1GiB", "--threads", 2, launcher=capped)
    server = start_server("--threads", 2, env={"CUTNODE_TABLE": None}, launcher=capped)
    for message in text_tree(2_000_000), text_tree(MAX_NODES), text_tree(3, 2**26):
        codes = {call.code() for call in flood(server, message, 12)}
        assert codes <= {Code.OK, Code.RESOURCE_EXHAUSTED}
    assert server.stub.Search(search(TRIVIAL)).result.exact


@pytest.mark.slow
def test_a_full_server_holds_its_table_and_little_more(start_server):
    server = start_server("--threads", 2, "--table", "64MiB", *calls.METRICS)
    running = [server.stub.Search.future(search(ENDLESS, seconds=2)) for _ in range(100)]
    assert all(call.result().result.best_move for call in running)
    assert calls.memory_mib(server, "VmHWM") < 64 + 100
