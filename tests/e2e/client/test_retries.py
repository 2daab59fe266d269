"""The retry policy, against servers that fail on cue."""

import json
import signal
import time

import grpc
import pytest

from cutnode.v1 import service_pb2
from deploy.cluster import HOSTS, proxy

LINES = "".join(f"{number}\n" for number in range(6))
CUT_SHORT = {"position": "cut short", "stop_reason": "STOP_REASON_SHUTDOWN"}


def solved(position):
    return {"position": position.text, "exact": True, "stop_reason": "STOP_REASON_SOLVED"}


def solve(cutnode, address, *args, **settings):
    return cutnode("solve", "g", "--json", "--server", address, *args, **settings)


@pytest.mark.parametrize("fault", ["UNAVAILABLE", "CANCELLED", "INTERNAL", "shutdown", "early end"])
def test_a_batch_resumes_from_its_first_unanswered_position(cutnode, fake_server, fault):
    asked = []

    def batch(request, context):
        asked.append([position.text for position in request.positions])
        for index, position in enumerate(request.positions[:2]):
            yield service_pb2.SearchBatchResponse(index=index, result=solved(position))
        if len(request.positions) <= 2 or fault == "early end":
            return
        if fault != "shutdown":
            context.abort(grpc.StatusCode[fault], "gone")
        yield service_pb2.SearchBatchResponse(index=2, result=CUT_SHORT)

    run = solve(cutnode, fake_server(SearchBatch=batch), "--file", "-", stdin=LINES)
    assert (run.returncode, [line["position"] for line in run.json]) == (0, LINES.split())
    assert asked == [list("012345"), list("2345"), list("45")]


def test_a_search_outlasts_a_broken_stream_and_a_shutdown(cutnode, fake_server):
    attempts = []

    def watch(request, context):
        attempts.append(request)
        yield service_pb2.WatchSearchResponse(progress={})
        if len(attempts) == 1:
            context.abort(grpc.StatusCode.UNAVAILABLE, "gone")
        result = CUT_SHORT if len(attempts) == 2 else solved(request.position)
        yield service_pb2.WatchSearchResponse(result=result)

    run = solve(cutnode, fake_server(WatchSearch=watch), "44")
    assert (run.returncode, [line["position"] for line in run.json]) == (0, ["44"])


def test_the_best_so_far_is_printed_if_no_server_takes_over(cutnode, fake_server):
    attempts = []

    def batch(request, context):
        attempts.append(request)
        yield service_pb2.SearchBatchResponse(result=CUT_SHORT)

    run = solve(cutnode, fake_server(SearchBatch=batch), "--file", "-", stdin=LINES)
    assert (run.returncode, [line["position"] for line in run.json]) == (3, ["cut short"])
    assert len(attempts) == 6


def test_overload_is_retried_after_the_pushback_and_five_times_at_most(cutnode, fake_server):
    times = []

    def watch(request, context):
        times.append(time.monotonic())
        context.set_trailing_metadata([("grpc-retry-pushback-ms", "200")])
        context.abort(grpc.StatusCode.RESOURCE_EXHAUSTED, "the queue is full")

    run = solve(cutnode, fake_server(WatchSearch=watch))
    assert (run.returncode, run.json[0]["error"]["code"]) == (3, "RESOURCE_EXHAUSTED")
    assert len(times) == 5
    assert times[1] - times[0] >= 0.19


def test_an_answer_out_of_order_is_not_printed(cutnode, fake_server):
    def batch(request, context):
        yield service_pb2.SearchBatchResponse(index=1, result=solved(request.positions[1]))

    run = solve(cutnode, fake_server(SearchBatch=batch), "--file", "-", stdin=LINES)
    assert (run.returncode, [line["error"]["code"] for line in run.json]) == (3, ["DATA_LOSS"])


@pytest.mark.slow
@pytest.mark.parametrize("fault", [signal.SIGKILL, signal.SIGTERM], ids=repr)
def test_a_file_outlasts_its_replica_behind_haproxy(spawn, start_server, tmp_path, fault):
    first = start_server("--listen", f"{HOSTS[0]}:0")
    port = first.address.rpartition(":")[2]
    trees = "".join(f"width=2,depth=6,leaf_cost_us=1000,value={value}\n" for value in range(60))
    (tmp_path / "trees").write_text(trees)
    with proxy(port, tmp_path / "haproxy.log") as front:
        front.await_replicas(1)
        flags = ["--file", tmp_path / "trees", "--cold", "--json", "--server", front.address]
        client = spawn("solve", "generated", *flags)
        lines = [client.stdout.readline()]
        # Held still, so that the batch is sure to be on it, and unfinished, when it fails.
        first.process.send_signal(signal.SIGSTOP)
        second = start_server("--listen", f"{HOSTS[1]}:{port}")
        first.process.send_signal(fault)
        first.process.send_signal(signal.SIGCONT)
        lines += client.stdout.readlines()
    assert client.wait() == 0, client.stderr.read()
    assert [json.loads(line)["value"] for line in lines] == list(range(60))
    second.stop()
    assert "SearchBatch" in second.stderr


def test_a_broken_review_goes_on_from_the_move_that_it_had_reached(cutnode, fake_server):
    asked = []

    def review(request, context):
        asked.append(request.last_move)
        first = request.last_move or 5
        for number in range(first, max(first - 2, 0), -1):
            yield service_pb2.ReviewResponse(number=number)
        if first > 2:
            context.abort(grpc.StatusCode.UNAVAILABLE, "restarting")

    run = cutnode("review", "g", "moves", "--json", "--server", fake_server(Review=review))
    assert (run.returncode, asked) == (0, [0, 3, 1])
    assert [move["number"] for move in run.json] == [1, 2, 3, 4, 5]
