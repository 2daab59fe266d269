"""One caller cannot lock the others out, and a call that makes no progress is ended."""

import threading

import grpc
import pytest

from cutnode.v1.position_pb2 import Position
from service import calls
from service.calls import ENDLESS, TRIVIAL, Code, await_load, batch, search, watch

# Without it gRPC would buffer megabytes of answers that the test leaves unread.
SMALL_WINDOW = ("grpc.http2.bdp_probe", 0)


def has_slot(events):
    """Only a search in a slot sends progress."""
    return next(events).HasField("progress")


@pytest.mark.parametrize("listen", ["127.0.0.1:0", "unix:{}/socket"])
def test_a_caller_who_fills_slots_and_queue_leaves_others_a_share(start_server, tmp_path, listen):
    flags = ["--threads", 1, "--max-searches", 2, "--max-queue", 8, *calls.METRICS]
    server = start_server("--listen", listen.format(tmp_path), *flags)
    flood = [server.stub.Search.future(search(ENDLESS)) for _ in range(14)]
    calls.eventually(lambda: sum(call.done() for call in flood) == 4)
    await_load(server, running=2, queued=8)
    with calls.own_channel(server.address) as channel:
        other = calls.stub_of(channel)
        assert other.Search(search(TRIVIAL), timeout=20).result.exact
        assert next(other.SearchBatch(batch([TRIVIAL]), timeout=20)).result.exact
        events = other.WatchSearch(watch(ENDLESS), timeout=20)
        assert has_slot(events)
        assert calls.metrics(server)["cutnode_callers"] == 2


def test_a_token_is_one_caller_on_any_number_of_connections(start_server, tmp_path):
    (tmp_path / "tokens").write_text("first\nsecond\n")
    flags = ["--max-searches", 2, "--max-queue", 0, "--token-file", tmp_path / "tokens"]
    server = start_server(*flags, *calls.METRICS)
    first, second = ([("authorization", f"Bearer {token}")] for token in ("first", "second"))
    held = [server.stub.Search.future(search(ENDLESS), metadata=first) for _ in range(2)]
    await_load(server, running=2, queued=0)
    with calls.own_channel(server.address) as channel:
        again = calls.stub_of(channel).Search
        calls.refusal(Code.RESOURCE_EXHAUSTED, again, search(TRIVIAL), metadata=first)
    assert has_slot(server.stub.WatchSearch(watch(ENDLESS), metadata=second, timeout=20))
    assert not any(call.done() for call in held)
    assert calls.logged(server, "request")[0]["caller"] == "token 1"


def test_a_search_that_gave_up_its_slot_keeps_what_it_had_found(start_server):
    server = start_server("--threads", 1, "--max-searches", 2, *calls.METRICS)
    older = server.stub.Search.future(search(ENDLESS))
    await_load(server, running=1, queued=0)
    newer = server.stub.WatchSearch(watch(ENDLESS, seconds=3, cold=True))
    progress = next(event for event in newer if event.progress.depth >= 8).progress
    with calls.own_channel(server.address) as channel:
        events = calls.stub_of(channel).WatchSearch(watch(ENDLESS), timeout=20)
        assert has_slot(events)
        result = list(newer)[-1].result
    assert result.depth >= progress.depth
    assert result.best_move in calls.ENDLESS_MOVES
    assert not older.done()


def test_unread_batches_do_not_keep_memory_from_others(start_server):
    server = start_server("--request-memory", "16MiB", *calls.METRICS)
    large = batch([TRIVIAL] * 20_000)
    with calls.own_channel(server.address, SMALL_WINDOW) as channel:
        unread = []

        def fills_the_budget():
            # An upload may also be cut off while the process grows, which leaves room yet.
            answers = calls.stub_of(channel).SearchBatch(large)
            try:
                next(answers)
            except grpc.RpcError as error:
                return "other requests are using the --request-memory" in error.details()
            unread.append(answers)
            return False

        calls.eventually(fills_the_budget, seconds=90)
        await_load(server, running=0, queued=0)
        needs_a_fifth = Position(game="tree", text="[1,7]" + " " * 80_000)
        assert server.stub.Search(search(needs_a_fifth)).result.value == 7
        calls.eventually(lambda: "more than its share" in server.stderr)
        assert [answer.index for answer in unread[0]] == list(range(1, 20_000))


def test_a_call_that_is_not_read_is_ended_and_gives_back_its_memory(start_server):
    server = start_server("--stall-timeout", "300ms", *calls.METRICS)
    with calls.own_channel(server.address, SMALL_WINDOW) as channel:
        unread = calls.stub_of(channel).SearchBatch(batch([TRIVIAL] * 20_000))
        assert "--stall-timeout" in calls.logged(server, "request")[0]["message"]
        calls.eventually(lambda: calls.metrics(server)["cutnode_request_memory_bytes"] == 0)
        assert "--stall-timeout" in calls.refusal(Code.UNAVAILABLE, list, unread).details()


def test_a_request_that_never_comes_is_ended(start_server):
    server = start_server("--stall-timeout", "100ms")
    over = threading.Event()
    call = server.channel.stream_unary("/cutnode.v1.SearchService/Search")
    try:
        error = calls.refusal(Code.UNAVAILABLE, call, iter(over.wait, True), timeout=20)
    finally:
        over.set()
    assert "sent no whole request" in error.details()


def test_a_silent_search_is_no_stall(start_server):
    server = start_server("--stall-timeout", "100ms")
    assert server.stub.Search(search(ENDLESS, seconds=1)).result.best_move
