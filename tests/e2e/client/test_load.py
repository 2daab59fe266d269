"""`cutnode load`."""

import json
import signal
import threading
import time
from xml.etree import ElementTree

import grpc
import pytest

from cutnode.v1 import service_pb2

SOLVED = service_pb2.SearchResponse(result={"exact": True})


@pytest.fixture
def load(cutnode):
    """load(address, flags) gives the exit status and then each workload's report."""

    def run_load(address, flags, **settings):
        run = cutnode("load", "--json", "--server", address, *flags.split(), **settings)
        assert run.json, run.stderr
        return run.returncode, *run.json[0]["workloads"]

    return run_load


def test_workloads_of_every_kind_run_side_by_side(load, server, tmp_path):
    status, health, search, batch, watch, describe = load(
        server.address,
        "--call health --requests 7"
        " --and connect4 --file - --requests 20 --concurrency 3"
        " --and generated width=3,depth=3 --call batch --batch-size 5 --requests 4"
        " --and connect4 --call watch --depth 2 --requests 3"
        " --and connect4 44 --call describe --requests 5 --rate 100",
        stdin="121212 18\n4455 18\n",
        env={"CUTNODE_SERVER": f"unix:{tmp_path}/overridden"},
    )
    assert status == 0
    reports = [health, search, batch, watch, describe]
    assert [report["statuses"] for report in reports] == [{"OK": n} for n in (7, 20, 4, 3, 5)]
    assert (search["answers"]["right"], batch["answers"]["right"]) == (20, 20)
    assert watch["answers"]["legal_moves"] == 3
    assert batch["answers_per_second"] == pytest.approx(20 / batch["seconds"])


def test_each_generated_tree_is_new_and_the_connections_are_real(load, fake_server):
    seen = []

    def search(request, context):
        seen.append((request.position.text, context.peer()))
        return SOLVED

    load(fake_server(Search=search), "generated depth=2 --requests 12 --connections 3")
    assert [len(set(column)) for column in zip(*seen, strict=True)] == [12, 3]


def test_an_open_loop_counts_the_time_that_a_call_waited_to_be_sent(load, fake_server):
    stalls = [0.6]

    def search(request, context):
        time.sleep(stalls.pop() if stalls else 0)
        return SOLVED

    flags = "g --rate 100 --duration 200ms --concurrency 1 --drain 1m"
    _, report = load(fake_server(Search=search), flags)
    assert report["statuses"] == {"OK": 20}
    assert report["latency_seconds"]["p50"] >= 0.5
    assert report["send_lag_seconds"]["max"] >= 0.5


def test_calls_that_hang_or_were_never_sent_are_unfinished(load, server):
    flags = "connect4:9x9 --rate 100 --duration 300ms --concurrency 2 --drain 0"
    _, report = load(server.address, flags)
    assert (report["calls"], report["unfinished"], report["latency_seconds"]) == (30, 30, None)


def test_the_warm_up_is_sent_but_not_measured(load, fake_server):
    seen = []
    address = fake_server(Search=lambda request, context: seen.append(request) or SOLVED)
    _, report = load(address, "g --rate 100 --warmup 100ms --duration 200ms --drain 1m")
    assert (len(seen), report["calls"]) == (30, 20)


def test_a_wrong_answer_fails_the_run(load, server):
    status, report = load(server.address, "connect4 --file - --requests 4", stdin="4455 18\n4455 3")
    assert (status, report["answers"]["right"], report["answers"]["wrong"]) == (1, 2, 2)


@pytest.mark.parametrize("move", ["", "9"])
def test_an_illegal_move_fails_the_run(load, fake_server, move):
    address = fake_server(
        Search=lambda request, context: service_pb2.SearchResponse(result={"best_move": move}),
        DescribePosition=lambda request, context: context.abort(
            grpc.StatusCode.INVALID_ARGUMENT, "no"
        ),
    )
    status, report = load(address, "g --requests 3")
    assert (status, report["answers"]["illegal_moves"]) == (1, 3)


def test_deadlines_and_cancels_reach_the_server(load, fake_server):
    def search(request, context):
        over = threading.Event()
        if context.add_callback(over.set):
            over.wait()
        return SOLVED

    flags = "g --requests 3 --deadline 20ms --and g --requests 3 --cancel 1 --cancel-within 20ms"
    status, late, cancelled = load(fake_server(Search=search), flags)
    assert (status, late["statuses"], late["in_time"]) == (3, {"DEADLINE_EXCEEDED": 3}, 0)
    assert (cancelled["statuses"], cancelled["cancelled"]) == ({}, 3)


@pytest.mark.parametrize(
    ("flag", "statuses"), [("", {"OK": 2, "RESOURCE_EXHAUSTED": 2}), ("--retry", {"OK": 4})]
)
def test_refusals_are_counted_unless_retried(load, fake_server, flag, statuses):
    attempts = []

    def search(request, context):
        attempts.append(request)
        if len(attempts) % 2:
            context.abort(grpc.StatusCode.RESOURCE_EXHAUSTED, "full")
        return SOLVED

    status, report = load(fake_server(Search=search), f"g --requests 4 {flag}")
    assert (status, report["statuses"]) == (0, statuses)


def test_the_report_comes_as_text_and_as_a_plot(cutnode, tmp_path):
    name = "<b>&'"
    run = cutnode(
        "load", "tree", "[1,2]", "--requests", 50, "--name", name, "--plot", tmp_path / "p.svg"
    )
    assert "50: 50 OK" in run.stdout
    assert "p99.9" in run.stdout
    plot = ElementTree.parse(tmp_path / "p.svg").getroot()
    assert len(plot.findall("{*}polyline")) == 1
    assert f"{name}: 50 OK" in "".join(plot.itertext())
    assert cutnode("load", "tree", "[1]", "--plot", tmp_path / "no/p.svg").returncode == 2


def test_ctrl_c_reports_what_was_measured(spawn, fake_server):
    calls = threading.Semaphore(0)
    address = fake_server(Search=lambda request, context: calls.release() or SOLVED)
    client = spawn("load", "g", "--duration", "1h", "--json", "--server", address)
    for _ in range(3):
        assert calls.acquire(timeout=30)
    client.send_signal(signal.SIGINT)
    (report,) = json.loads(client.stdout.read())["workloads"]
    assert client.wait() == 130
    assert report["statuses"]["OK"] >= 2
    assert report["seconds"] < 60
