"""The server that the client starts for itself."""

import os
import select
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest

import harness


@pytest.fixture
def scratch():
    """A folder whose path is short enough for a socket."""
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def children(pid):
    return [int(child) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def start_searching(spawn, scratch):
    """A client in the middle of a search that never ends, its keeper and its server."""
    client = spawn("solve", "connect4:9x9", env={"TMPDIR": scratch}, start_new_session=True)
    client.stdout.readline()
    (keeper,) = children(client.pid)
    (server,) = children(keeper)
    return client, keeper, server


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM, signal.SIGHUP, signal.SIGINT])
def test_it_ends_with_the_client_and_leaves_no_files(spawn, scratch, ending):
    client, *others = start_searching(spawn, scratch)
    (folder,) = scratch.iterdir()
    assert folder.stat().st_mode & 0o777 == 0o700
    handles = [os.pidfd_open(pid) for pid in others]
    os.killpg(client.pid, ending)
    for handle in handles:
        assert select.select([handle], [], [], harness.PATIENCE_SECONDS)[0]
        os.close(handle)
    assert list(scratch.iterdir()) == []


def test_its_death_ends_the_client(spawn, scratch):
    client, _, server = start_searching(spawn, scratch)
    os.kill(server, signal.SIGKILL)
    assert "the private server" in client.stderr.read()
    assert client.wait() == 3
    assert list(scratch.iterdir()) == []


def test_it_is_sized_by_the_flags_even_above_the_cores(cutnode):
    run = cutnode("solve", "connect4:4x4", "--threads", 9, "--table", "1MiB", "--json")
    assert run.json[0]["stats"]["threads"] == 9


def test_it_ignores_the_settings_of_a_shared_server(cutnode):
    names = ["LISTEN", "TOKEN_FILE", "TLS_CERT", "METRICS_LISTEN", "MAX_QUEUE", "LOG_LEVEL"]
    run = cutnode("solve", "tree", "[1,2]", env={f"CUTNODE_{name}": "unusable" for name in names})
    assert (run.returncode, run.stderr) == (0, "")


@pytest.mark.parametrize("name", ["x" * 120, "a b%20?", "missing/folder"])
def test_it_does_without_an_unsuitable_tmpdir(cutnode, scratch, name):
    if "/" not in name:
        (scratch / name).mkdir()
    assert cutnode("solve", "tree", "[1,2]", env={"TMPDIR": scratch / name}).returncode == 0


def test_it_is_found_beside_the_real_program(bin_dir, tmp_path):
    def games(program):
        return subprocess.run([program, "games"], env=harness.environment(), capture_output=True)

    (tmp_path / "link").symlink_to(bin_dir / "cutnode")
    assert games(tmp_path / "link").returncode == 0
    alone = games(shutil.copy(bin_dir / "cutnode", tmp_path))
    assert alone.returncode == 3
    assert str(tmp_path / "cutnode-server").encode() in alone.stderr


def test_health_starts_none(cutnode):
    """It runs in a network of its own, where nothing listens on the default address."""
    alone = ["unshare", "--map-root-user", "--net"]
    if subprocess.run([*alone, "true"], capture_output=True).returncode != 0:
        pytest.skip("network namespaces are not allowed here")
    run = cutnode("health", launcher=alone)
    assert run.returncode == 3
    assert "127.0.0.1:50051" in run.stderr
