"""The server that the Python package starts for itself."""

from pathlib import Path

import pytest

import harness
from client.libraries.positions import TRIVIAL
from cutnode._private_server import PrivateServer


@pytest.fixture(autouse=True)
def _programs(monkeypatch):
    monkeypatch.setenv("CUTNODE_BIN", str(harness.BIN))


def test_it_serves_until_it_is_closed(connect):
    with PrivateServer(threads=1, table="4MiB") as server:
        assert connect(server.address).search(TRIVIAL).value == 3
    assert not Path(f"/proc/{server.pid}").exists()
    assert not Path(server.address.removeprefix("unix:")).parent.exists()
