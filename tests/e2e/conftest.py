"""Fixtures of the end-to-end tests, which drive the programs in $CUTNODE_BIN (or build/bin).

Tests import the API's messages directly: `from cutnode.v1 import service_pb2`.
"""

import os
import subprocess
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import pytest

import stubs  # noqa: F401

# isort: split
import harness


@pytest.fixture(scope="session")
def bin_dir():
    """The folder of the programs under test."""
    return harness.BIN


@pytest.fixture
def start_server():
    """start_server(*flags, env=None) gives a harness.Server that ends with the test."""
    with ExitStack() as servers:

        def start(*flags, **settings):
            started = harness.Server(*flags, **settings)
            servers.callback(started.stop)
            return started

        yield start


@pytest.fixture(scope="session")
def shared_server():
    started = harness.Server("--threads", 2, "--table", "64MiB")
    yield started
    started.stop()


@pytest.fixture
def server(shared_server):
    """A server with two threads that all tests share. The test that kills it fails."""
    yield shared_server
    status = shared_server.process.poll()
    assert status is None, f"the shared server ended with {status}:\n{shared_server.stderr}"


@pytest.fixture(scope="session")
def cutnode():
    """cutnode(*args, stdin="", env=None, cwd=None) runs the client and gives a harness.Run.

    Without `--server` the client starts its private server, as it does for a user.
    """
    return partial(harness.run_program, "cutnode")


@pytest.fixture(scope="session")
def pki(tmp_path_factory):
    """A folder of NAME.pem and NAME.key: "ca" signs "server" and "client"; "stranger" itself."""
    folder = tmp_path_factory.mktemp("pki")
    signed = "-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE"
    for name, extra in [
        ("ca", ""),
        ("stranger", ""),
        ("client", signed),
        ("colleague", signed),
        ("server", f"{signed} -addext subjectAltName=IP:127.0.0.1"),
    ]:
        command = (
            "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 "
            f"-subj /CN={name} -keyout {name}.key -out {name}.pem {extra}"
        )
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder


@pytest.fixture(scope="session")
def suites():
    """The folder of the public test suites, which holds connect4/Test_L3_R1 and the rest."""
    folder = os.environ.get("CUTNODE_SUITES")
    if not folder:
        pytest.skip("CUTNODE_SUITES is unset")
    assert Path(folder).is_dir(), f"CUTNODE_SUITES names {folder}, which is not a folder"
    return Path(folder).resolve()
