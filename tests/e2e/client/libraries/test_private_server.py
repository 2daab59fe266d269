"""A client with no address: CUTNODE_SERVER, or else the server that the package starts."""

import asyncio
import os
import select
import signal
import subprocess
import sys
import tempfile
import textwrap
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import pytest

import harness
from client.libraries.positions import ENDLESS, TRIVIAL
from cutnode import (
    AsyncClient,
    AuthenticationError,
    Client,
    ClosedError,
    InvalidInputError,
    Position,
    UnavailableError,
)
from cutnode._private_server import find_server

PREAMBLE = """
import os, sys, cutnode
TRIVIAL = cutnode.Position("tree", [[3, 5], [2, 9]])
engine = cutnode.Client()
"""


@pytest.fixture(autouse=True)
def scratch(monkeypatch):
    """TMPDIR, in an environment with none of the developer's settings."""
    for name in [name for name in os.environ if name.startswith("CUTNODE_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("CUTNODE_BIN", str(harness.BIN))
    monkeypatch.setenv("CUTNODE_TABLE", "4MiB")
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        monkeypatch.setenv("TMPDIR", folder)
        yield Path(folder)


def processes(scratch):
    """The servers, then the keepers, whose arguments name this folder."""
    found = []
    for file in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            command = file.read_bytes()
        except OSError:
            continue
        if f"{scratch}/cutnode-".encode() in command:
            found.append((b"cutnode-keeper" in command, int(file.parent.name)))
    return [pid for _, pid in sorted(found)]


@pytest.fixture
def program():
    """program(code) runs it after PREAMBLE, in a session of its own, until it prints "ready"."""
    with ExitStack() as stack:

        def start(code):
            process = subprocess.Popen(
                [sys.executable, "-u", "-c", PREAMBLE + textwrap.dedent(code)],
                env=os.environ | {"PYTHONPATH": str(harness.ROOT / "client/python/src")},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
                start_new_session=True,
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            assert process.stdout.readline() == "ready\n"
            return process

        yield start


def test_it_serves_until_its_client_is_closed(connect, scratch):
    first, second = connect(), connect()
    assert first.search(TRIVIAL).value == 3
    assert [folder.stat().st_mode & 0o777 for folder in scratch.iterdir()] == [0o700, 0o700]
    assert len(processes(scratch)) == 4
    first.close()
    with pytest.raises(ClosedError):
        first.search(TRIVIAL)
    assert second.search(TRIVIAL).value == 3
    second.close()
    assert (processes(scratch), list(scratch.iterdir())) == ([], [])


def test_it_lasts_while_a_stream_holds_its_dropped_client(scratch):
    stream = Client().batch([TRIVIAL])
    assert [result.value for result in stream] == [3]
    del stream
    assert (processes(scratch), list(scratch.iterdir())) == ([], [])


def test_it_outlives_the_thread_that_started_it():
    with ThreadPoolExecutor() as pool:
        engine = pool.submit(Client).result()
    with engine:
        assert engine.search(TRIVIAL).value == 3


@pytest.mark.parametrize(
    "ending",
    [
        "pass",
        "os.kill(os.getpid(), 9)",
        "os.killpg(0, 9)",
        "os.execv('/bin/cat', ['cat'])",
        "os.fork() and os.kill(os.getpid(), 9); sys.stdin.read()",  # The child lives on.
    ],
)
def test_it_ends_with_its_process_and_leaves_no_files(program, scratch, ending):
    process = program(f"print('ready'); input(); {ending}")
    handles = [os.pidfd_open(pid) for pid in processes(scratch)]
    assert len(handles) == 2
    print(file=process.stdin, flush=True)
    for handle in handles:
        assert select.select([handle], [], [], harness.PATIENCE_SECONDS)[0]
        os.close(handle)
    assert list(scratch.iterdir()) == []


def test_a_forked_child_starts_its_own_and_leaves_its_parents_alone(program):
    process = program("""
        print("ready")
        if os.fork() == 0:
            engine.close()
            with cutnode.Client() as own:
                print(own.search(TRIVIAL).value)
            sys.exit()
        os.wait()
        print(engine.search(TRIVIAL).value)
    """)
    assert process.stdout.read() == "3\n3\n"


def test_ctrl_c_stops_the_search_and_not_the_server(program):
    process = program("""
        try:
            with engine.watch(cutnode.Position("connect4:9x9")) as updates:
                next(updates)
                print("ready")
                list(updates)
        except KeyboardInterrupt:
            print(engine.search(TRIVIAL).value)
    """)
    os.killpg(process.pid, signal.SIGINT)
    assert process.stdout.read() == "3\n"


def test_an_interrupt_that_another_thread_takes_ends_a_search(program):
    process = program("""
        import _thread, threading
        print("ready")
        try:
            threading.Timer(0.1, _thread.interrupt_main).start()
            engine.search(cutnode.Position("connect4:9x9"))
        except KeyboardInterrupt:
            print(engine.search(TRIVIAL).value)
    """)
    assert process.stdout.read() == "3\n"


def test_an_interrupt_at_any_moment_leaves_the_client_usable(program):
    process = program("""
        import random, signal, time
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        delays, values = random.Random(1), set()
        print("ready")
        for _ in range(500):
            try:
                signal.setitimer(signal.ITIMER_REAL, delays.uniform(1e-5, 1e-3))
                engine.search(TRIVIAL)
                time.sleep(0.01)  # The interrupt comes here at the latest.
            except KeyboardInterrupt:
                values.add(engine.search(TRIVIAL).value)
        print(values)
    """)
    assert process.stdout.read() == "{3}\n"


def test_its_death_is_named_and_not_retried(connect, scratch):
    engine = connect(retries=10**9)
    updates = engine.watch(ENDLESS)
    next(updates)
    os.kill(processes(scratch)[0], signal.SIGKILL)
    for call in [lambda: list(updates), engine.games]:
        with pytest.raises(UnavailableError, match=r"private server died of signal 9.*table"):
            call()


def test_it_takes_settings_and_has_no_time_limit(connect, scratch, monkeypatch):
    for name in ["LISTEN", "TOKEN_FILE", "TLS_CERT", "METRICS_LISTEN", "MAX_TIME"]:
        monkeypatch.setenv(f"CUTNODE_{name}", "for a shared server")
    monkeypatch.chdir(harness.BIN.parent / "plugins")
    engine = connect(threads=3, table=1 << 20, plugins=["mnk.so"])
    assert engine.search(Position("mnk:3,3,3")).value == 0
    assert engine.search(Position("connect4:4x4")).stats.threads == 3
    assert b"--max-time=0\0" in Path(f"/proc/{processes(scratch)[0]}/cmdline").read_bytes()


@pytest.mark.parametrize(
    ("settings", "kind", "words"),
    [
        ({"table": "large"}, InvalidInputError, '"large" is not a size'),
        ({"threads": 0}, InvalidInputError, "--threads"),
        ({"plugins": ["absent.so"]}, InvalidInputError, "absent.so"),
        ({"books": ["absent.book"]}, InvalidInputError, "absent.book"),
        ({"plugins": "mnk.so"}, InvalidInputError, "a list of paths"),
        ({"table": "900000GiB"}, UnavailableError, "does not fit in memory"),
    ],
)
def test_bad_settings_are_named(connect, scratch, settings, kind, words):
    with pytest.raises(kind, match=words):
        connect(**settings, retries=10**9).games()
    assert (processes(scratch), list(scratch.iterdir())) == ([], [])


def test_a_slow_start_leaves_the_event_loop_free(scratch, tmp_path):
    """The server cannot start until a task of the same loop has let it."""
    os.mkfifo(gate := tmp_path / "gate")
    slow = tmp_path / "cutnode-server"
    slow.write_text(f'#!/bin/sh\nread _ <"{gate}"\nexec "{find_server()}" "$@"\n')
    slow.chmod(0o755)
    os.environ["CUTNODE_BIN"] = str(tmp_path)

    async def main():
        engine, abandoned = AsyncClient(), AsyncClient()
        calls = [asyncio.create_task(client.search(TRIVIAL)) for client in (engine, abandoned)]
        await asyncio.sleep(0)
        await abandoned.close()
        with pytest.raises(ClosedError):
            await calls[1]
        gate.write_text("\n")
        async with engine:
            assert (await calls[0]).value == 3

    asyncio.run(main())
    assert processes(scratch) == []


@pytest.mark.parametrize("name", ["x" * 120, "a b%20?", "missing/folder"])
def test_it_does_without_an_unsuitable_tmpdir(scratch, monkeypatch, name):
    if "/" not in name:
        (scratch / name).mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch / name))
    with Client() as engine:
        assert engine.search(TRIVIAL).value == 3


def test_the_program_is_in_cutnode_bin_or_the_wheel_or_on_path(connect, monkeypatch, tmp_path):
    monkeypatch.setenv("CUTNODE_BIN", str(tmp_path))
    with pytest.raises(UnavailableError, match=f"CUTNODE_BIN names {tmp_path}"):
        connect()
    monkeypatch.delenv("CUTNODE_BIN")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(UnavailableError, match=r"no cutnode-server.*CUTNODE_SERVER.*install"):
        connect()
    monkeypatch.setenv("PATH", str(harness.BIN))
    assert find_server() == str(harness.BIN / "cutnode-server")

    (package := tmp_path / "cutnode_programs").mkdir()
    (package / "__init__.py").touch()
    (package / "bin").symlink_to(harness.BIN)
    monkeypatch.syspath_prepend(tmp_path)
    assert find_server() == str(package / "bin/cutnode-server")


def test_the_variables_name_a_shared_server_and_its_credentials(
    connect, start_server, keys, scratch, monkeypatch, tmp_path
):
    (tokens := tmp_path / "tokens").write_text("sesame\n")
    secure = start_server(
        *["--tls-cert", keys / "server.pem", "--tls-key", keys / "server.key"],
        *["--tls-client-ca", keys / "client.pem", "--token-file", tokens],
    )
    monkeypatch.setenv("CUTNODE_SERVER", secure.address.replace("127.0.0.1", "localhost"))
    monkeypatch.setenv("CUTNODE_TOKEN", "sesame")
    for name, file in {"CA": "server.pem", "CERT": "client.pem", "KEY": "client.key"}.items():
        monkeypatch.setenv(f"CUTNODE_CLIENT_TLS_{name}", str(keys / file))
    assert connect().search(TRIVIAL).value == 3
    assert processes(scratch) == []
    with pytest.raises(AuthenticationError):
        connect(token="preferred").games()
    # A client with an address reads no variable: it uses no TLS here, and sends no token.
    with pytest.raises(AuthenticationError):
        connect(start_server("--token-file", tokens).address).games()


def test_a_shared_server_takes_no_settings(connect, server, monkeypatch):
    monkeypatch.setenv("CUTNODE_SERVER", server.address)
    with pytest.raises(InvalidInputError, match="for a private server"):
        connect(plugins=["mnk.so"])
    with pytest.warns(UserWarning, match="only a private server"):
        assert connect(table="1MiB").search(TRIVIAL).value == 3


def test_an_empty_variable_is_unset_but_a_bad_address_starts_nothing(connect, monkeypatch):
    monkeypatch.setenv("CUTNODE_SERVER", "")
    assert connect().search(TRIVIAL).value == 3
    with pytest.raises(InvalidInputError, match="HOST:PORT"):
        connect("")
    monkeypatch.setenv("CUTNODE_SERVER", "127.0.0.1")
    with pytest.raises(InvalidInputError, match=r"CUTNODE_SERVER .* HOST:PORT"):
        connect()
