"""Starting, refusing to start, and stopping."""

import os
import re
import signal
import subprocess

import pytest

import harness
from cutnode.v1 import search_pb2
from service import calls
from service.calls import ENDLESS, TRIVIAL, Code, batch, refusal, search, watch

SHUTDOWN = search_pb2.STOP_REASON_SHUTDOWN


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        (["--nonsense"], 2, "--nonsense"),
        (["--threads", "0"], 2, "--threads"),
        (["--threads"], 2, "--threads"),
        (["--table", "lots"], 2, "64MiB"),
        (["--table", "1"], 2, "too small"),
        (["--max-time", "5"], 2, "unit"),
        (["--listen", "50051"], 2, "HOST:PORT"),
        (["--log-level", "loud\n"], 2, "--log-level"),
        (["--tls-client-ca", "ca.pem"], 2, "--tls-cert"),
        (["--token-file", ""], 2, "--token-file"),
        (["--token-file", "/no/such/file"], 1, "No such file"),
        (["--table", "4000TiB"], 1, "does not fit in memory"),
        (["--listen", "unix:/no/such/folder/socket"], 1, "No such file"),
    ],
)
def test_a_failed_start_is_one_line(flags, status, words):
    assert words in calls.failed_start(*flags, status=status)


@pytest.mark.parametrize("flag", ["--listen", "--metrics-listen"])
def test_a_busy_port(flag):
    holder, address = calls.held_port()
    with holder:
        assert re.search(f"{address}.* in use", calls.failed_start(flag, address))


def test_a_unix_socket_is_replaced_only_when_it_is_stale(start_server, tmp_path):
    address = f"unix:{tmp_path}/s"
    first = start_server("--listen", address)
    assert first.address == address
    assert "in use" in calls.failed_start("--listen", address)
    assert first.stub.Search(search(TRIVIAL)).result.exact
    first.process.kill()
    first.stop()
    assert start_server("--listen", address).stub.Search(search(TRIVIAL)).result.exact


def test_flags_outrank_the_environment(start_server):
    env = {"CUTNODE_THREADS": 3, "CUTNODE_MAX_QUEUE": 7}
    started = calls.logged(start_server("--threads", 1, env=env), "started")[0]
    assert (started["threads"], started["max_queue"]) == (1, 7)
    assert "CUTNODE_THREADS" in calls.failed_start(status=2, env={"CUTNODE_THREADS": "many"})


def test_threads_default_to_the_usable_cores(start_server):
    server = start_server(launcher=["taskset", "-c", str(min(os.sched_getaffinity(0)))])
    assert calls.logged(server, "started")[0]["threads"] == 1


def test_version_and_help():
    version = harness.run_program("cutnode-server", "--version")
    assert re.fullmatch(r"cutnode-server \d+\.\d+\.\d+\n", version.stdout)
    usage = harness.run_program("cutnode-server", "--help")
    manual = (harness.ROOT / "docs/operating.md").read_text()
    flags = re.findall(r"^ +(--[a-z-]+)", usage.stdout, re.MULTILINE)
    assert "--max-queue" in flags
    assert [flag for flag in flags if f"`{flag}" not in manual] == []


def test_sigterm_answers_the_running_and_turns_away_the_rest(start_server):
    server = start_server("--max-searches", 3, "--drain-delay", "2s", *calls.METRICS)
    single = server.stub.Search.future(search(ENDLESS))
    watched = server.stub.WatchSearch(watch(ENDLESS))
    several = server.stub.SearchBatch(batch([ENDLESS] * 2))
    calls.await_load(server, running=3, queued=0)
    queued = server.stub.SearchBatch(batch([ENDLESS]))
    calls.await_load(server, running=3, queued=1)

    server.process.terminate()
    for result in single.result().result, list(watched)[-1].result, next(several).result:
        assert result.stop_reason == SHUTDOWN
        assert result.best_move in calls.ENDLESS_MOVES
    assert calls.health(server.channel) == calls.NOT_SERVING
    refusal(Code.UNAVAILABLE, lambda: several)
    refusal(Code.UNAVAILABLE, lambda: queued)
    assert (
        "shutting down" in refusal(Code.UNAVAILABLE, server.stub.Search, search(TRIVIAL)).details()
    )
    assert server.process.wait(20) == 0


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP])
def test_a_running_search_is_answered_without_a_drain_delay(start_server, stop):
    server = start_server()
    events = server.stub.WatchSearch(watch(ENDLESS))
    next(events)
    server.process.send_signal(stop)
    assert list(events)[-1].result.stop_reason == SHUTDOWN
    assert server.process.wait(20) == 0


def test_callers_who_never_let_go_do_not_hold_up_the_exit(start_server):
    server = start_server()
    with calls.own_channel(server.address, ("grpc.http2.bdp_probe", 0)) as channel:
        unread = calls.stub_of(channel).SearchBatch(batch([TRIVIAL] * 10_000))
        health = channel.unary_stream("/grpc.health.v1.Health/Watch")(b"")
        assert next(health) == calls.SERVING
        next(unread)
        calls.await_idle(server)
        server.process.terminate()
        assert next(health) == calls.NOT_SERVING
        assert server.process.wait(20) == 0


def test_a_log_that_nobody_reads_holds_up_nothing():
    command = [harness.BIN / "cutnode-server", "--listen", "127.0.0.1:0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=harness.environment(), **pipes) as process:
        try:
            with calls.own_channel(process.stdout.readline().split()[-1]) as channel:
                stub = calls.stub_of(channel)
                for _ in range(600):
                    assert stub.Search(search(TRIVIAL), timeout=20).result.exact
            process.terminate()
            assert process.wait(20) == 0
        finally:
            process.kill()


def test_a_second_signal_skips_the_drain_delay(start_server):
    server = start_server("--drain-delay", "1h")
    server.process.terminate()
    calls.logged(server, "draining")
    server.process.terminate()
    assert server.process.wait(20) == 0


def test_under_nohup_a_hang_up_changes_nothing(start_server):
    server = start_server(launcher=["nohup"])
    server.process.send_signal(signal.SIGHUP)
    assert server.stub.Search(search(ENDLESS, seconds=0.1)).result.stop_reason != SHUTDOWN


@pytest.mark.parametrize("program", ["cutnode", "cutnode-server", "cutnode-verify"])
@pytest.mark.parametrize("words", [["--a{}"], ["{}"], ["--plugin", "/no/{}"], ["--generate", "{}"]])
def test_escape_codes_in_arguments_stay_text(program, words):
    before = {"cutnode": ["show", "connect4"], "cutnode-verify": ["/no/proof"]}.get(program, [])
    run = harness.run_program(program, *before, *(w.format("\x1b[2J\x9b2J\x07") for w in words))
    assert run.returncode in (2, 3)
    assert run.stderr
    assert (run.stdout + run.stderr).replace("\n", "").isprintable()
