"""Fixtures for the client's tests: a running client, a server that misbehaves, and keys."""

import queue
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import grpc
import pytest

import harness
from cutnode.v1 import service_pb2, service_pb2_grpc


@pytest.fixture
def spawn():
    """spawn(*args, env=None, **popen) starts the client on pipes. It ends with the test."""
    with ExitStack() as stack:

        def start(*args, env=None, **settings):
            pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
            process = subprocess.Popen(
                [harness.BIN / "cutnode", *map(str, args)],
                env=harness.environment(env),
                text=True,
                **pipes | settings,
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        yield start


@pytest.fixture
def fake_server():
    """fake_server(Method=handler, ...) serves those methods, and gives the address."""
    with ExitStack() as stack:

        def start(**handlers):
            servicer = service_pb2_grpc.SearchServiceServicer()
            servicer.ListGames = lambda request, context: service_pb2.ListGamesResponse()
            vars(servicer).update(handlers)
            server = grpc.server(stack.enter_context(ThreadPoolExecutor(8)))
            service_pb2_grpc.add_SearchServiceServicer_to_server(servicer, server)
            port = server.add_insecure_port("127.0.0.1:0")
            server.start()
            stack.callback(lambda: server.stop(0).wait())
            return f"127.0.0.1:{port}"

        yield start


@pytest.fixture(scope="session")
def keys(tmp_path_factory):
    """Three self-signed certificates, each for the names cutnode.test and localhost."""
    folder = tmp_path_factory.mktemp("keys")
    for name in ["server", "client", "stranger"]:
        request = (
            f"openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN={name}"
            " -addext subjectAltName=DNS:cutnode.test,DNS:localhost"
            f" -keyout {name}.key -out {name}.pem"
        )
        subprocess.run(request.split(), cwd=folder, check=True, capture_output=True)
    return folder


class Gui:
    """Talks to `cutnode uci` in raw text."""

    def __init__(self, process):
        self.process = process
        self._lines = queue.SimpleQueue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        for line in self.process.stdout:
            self._lines.put(line.removesuffix("\n"))
        self._lines.put(None)

    def ask(self, *commands, until):
        """Sends the commands, and gives the lines up to the first that starts with `until`."""
        self.process.stdin.write("".join(f"{command}\n" for command in commands))
        self.process.stdin.flush()
        lines = []
        while not lines or not lines[-1].startswith(until):
            lines.append(self._lines.get(timeout=harness.PATIENCE_SECONDS))
            assert lines[-1] is not None, lines
        return lines

    def move(self, *commands):
        return self.ask(*commands, until="bestmove")[-1].split()[1]

    def finish(self):
        """Ends the input. The program must end well, and with no `bestmove` left unread."""
        self.process.stdin.close()
        try:
            status = self.process.wait(harness.PATIENCE_SECONDS)
        finally:
            self.process.kill()
            self._reader.join()
        assert (status, self.process.stderr.read()) == (0, "")
        assert not [line for line in iter(self._lines.get, None) if line.startswith("bestmove")]


@pytest.fixture
def gui(spawn):
    """gui(*flags) starts `cutnode uci` and gives a Gui."""
    with ExitStack() as stack:

        def start(*flags):
            started = Gui(spawn("uci", *flags))
            stack.callback(started.finish)
            return started

        yield start
