"""Fixtures for the client's tests: a running client, a server that misbehaves, and keys."""

import subprocess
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
