"""The Python package's retries: real servers that are full or restart, then faults on cue."""

import signal
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

from client.libraries.positions import ENDLESS, TRIVIAL
from cutnode import (
    DeadlineError,
    Error,
    Generator,
    InvalidInputError,
    OverloadedError,
    Position,
    StopReason,
    UnavailableError,
)
from cutnode.v1.service_pb2 import ProveResponse, SearchBatchResponse
from service import calls

PROVEN = ProveResponse(result={"exact": True, "proof": {"bytes": 6}})


def test_overload_is_retried_until_there_is_room(connect, full_server):
    with pytest.raises(OverloadedError, match="max-queue") as caught:
        connect(full_server.address, retries=1).search(ENDLESS)
    assert 0.1 <= caught.value.retry_after <= 0.3
    assert len(calls.logged(full_server, "request", at_least=2)) == 2

    def make_room():
        calls.logged(full_server, "request", at_least=3)
        full_server.holder.cancel()

    with ThreadPoolExecutor() as threads:
        threads.submit(make_room)
        assert [r.value for r in connect(full_server.address).batch([TRIVIAL])] == [3]


def test_a_request_that_can_never_fit_is_not_retried(connect, start_server):
    server = start_server("--request-memory", "8MiB")
    with pytest.raises(InvalidInputError):
        connect(server.address).search(Position("tree", "[1]" + " " * 1_000_000))
    assert len(calls.logged(server, "request")) == 1


@pytest.mark.parametrize("fault", [signal.SIGKILL, signal.SIGTERM], ids=repr)
def test_a_batch_outlasts_a_restart(connect, start_server, fault):
    first = start_server()
    slow = [Generator(width=2, depth=4, leaf_cost_us=1000, value=value) for value in range(20)]
    engine = connect(first.address, retries=30)
    answers = engine.batch([Position("generated", tree) for tree in slow], cold=True)
    values = [next(answers).value]
    first.process.send_signal(fault)
    with ThreadPoolExecutor() as threads:
        second = threads.submit(
            lambda: (first.process.wait(), start_server("--listen", first.address))[1]
        )
        values += [answer.value for answer in answers]
    assert values == list(range(20))
    assert calls.logged(second.result(), "request")[0]["searches"] < 20


def test_a_review_outlasts_a_restart(connect, start_server):
    first = start_server()

    def restart(move):
        if move.number == 8:
            first.stop()
            start_server("--listen", first.address)

    engine = connect(first.address, retries=30)
    game = ENDLESS.play(*"12345678")
    moves = engine.review(game, time_limit=0.03, threads=1, on_progress=restart)
    assert tuple(move.played.move for move in moves) == game.moves
    assert {move.result.stop_reason for move in moves} == {StopReason.TIME}


def test_a_shutdown_leaves_the_best_so_far_and_then_an_error(connect, start_server, tmp_path):
    server = start_server("--threads", 1, "--listen", f"unix:{tmp_path}/s")
    engine = connect(server.address, retries=1)
    updates = engine.watch(ENDLESS)
    next(updates)
    server.process.terminate()
    *progress, result = updates
    assert (result.stop_reason, bool(result.best_move)) == (StopReason.SHUTDOWN, True)
    assert not any(update.stop_reason for update in progress)
    server.stop()
    with pytest.raises(UnavailableError, match="is the server running"):
        engine.games()


def test_a_stalled_server_meets_the_timeout(connect, start_server):
    server = start_server()
    server.process.send_signal(signal.SIGSTOP)
    try:
        with pytest.raises(DeadlineError):
            connect(server.address).describe(TRIVIAL, timeout=0.1)
    finally:
        server.process.send_signal(signal.SIGCONT)


def test_the_pushback_sets_the_pause_within_the_timeout(connect, fake_server):
    times = []

    def search(request, context):
        times.append(time.monotonic())
        pushback = "300" if len(times) == 1 else "100000"
        context.set_trailing_metadata([("grpc-retry-pushback-ms", pushback)])
        context.abort(grpc.StatusCode.RESOURCE_EXHAUSTED, "the queue is full")

    with pytest.raises(OverloadedError):
        connect(fake_server(Search=search)).search(TRIVIAL, timeout=50)
    first, second = times
    assert second - first >= 0.3


def test_each_answer_renews_a_batchs_retries(connect, fake_server):
    def batch(request, context):
        yield SearchBatchResponse(result={"position": request.positions[0].text})
        yield SearchBatchResponse(index=1, result={"stop_reason": "STOP_REASON_SHUTDOWN"})

    engine = connect(fake_server(SearchBatch=batch), retries=1)
    answers = engine.batch(Position("g", text) for text in "abc")
    assert [answer.position for answer in answers] == list("abc")


def test_an_answer_out_of_order_is_not_given(connect, fake_server):
    address = fake_server(SearchBatch=lambda *_: iter([SearchBatchResponse(index=1)]))
    with pytest.raises(Error, match="out of order"):
        next(connect(address).batch([TRIVIAL] * 2))


def test_a_broken_proof_starts_afresh_and_a_short_one_is_dropped(connect, fake_server, tmp_path):
    chunks = [b"a longer one", b"second", b"short"]

    def prove(request, context):
        yield from [PROVEN, ProveResponse(chunk=chunks.pop(0))]
        if len(chunks) == 2:
            context.abort(grpc.StatusCode.INTERNAL, "gone")

    engine = connect(fake_server(Prove=prove))
    engine.prove(TRIVIAL, tmp_path / "proof")
    with pytest.raises(Error, match="size") as caught:
        engine.prove(TRIVIAL, tmp_path / "proof")
    assert caught.value.code == "DATA_LOSS"
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"second"]
