"""TLS, mutual TLS and tokens, from the client's side."""

from functools import partial

import pytest

TLS = ["--tls-cert", "server.pem", "--tls-key", "server.key"]


@pytest.fixture
def caller(cutnode, start_server, keys, monkeypatch):
    """caller(*server_flags) gives a function that solves a position on such a server."""
    monkeypatch.chdir(keys)
    return lambda *flags: partial(
        cutnode, "solve", "tree", "[1,2]", "--server", start_server(*flags).address
    )


def test_tls_needs_the_right_authority_and_name(caller):
    solve = caller(*TLS)
    name = ["--tls-server-name", "cutnode.test"]
    assert solve("--tls-ca", "server.pem", *name).returncode == 0
    assert solve("--tls-ca", "stranger.pem", *name).returncode == 3
    assert solve("--tls-ca", "server.pem").returncode == 3
    plain = solve()
    assert plain.returncode == 3
    assert "--tls" in plain.stderr


def test_mutual_tls_needs_a_trusted_certificate(caller, keys):
    solve = caller(*TLS, "--tls-client-ca", "client.pem")
    solve = partial(solve, "--tls-ca", "server.pem", "--tls-server-name", "cutnode.test")
    (keys / "windows.pem").write_text((keys / "client.pem").read_text(), "utf-16", newline="\r\n")
    assert solve("--tls-cert", "windows.pem", "--tls-key", "client.key").returncode == 0
    assert solve("--tls-cert", "stranger.pem", "--tls-key", "stranger.key").returncode == 3
    assert "belongs to" in solve("--tls-cert", "client.pem", "--tls-key", "stranger.key").stderr
    assert solve().returncode == 3
    assert solve("--tls-cert", "client.pem").returncode == 2
    assert solve("--tls-cert", "client.key", "--tls-key", "client.pem").returncode == 2


def test_a_token_comes_from_a_file_or_the_environment(caller, tmp_path):
    (tmp_path / "server").write_text("right#1\n")
    (tmp_path / "client").write_text('# Mine\r\n\r\n "right#1" \r\n', "utf-16")
    solve = caller("--token-file", tmp_path / "server")
    assert solve("--token-file", tmp_path / "client").returncode == 0
    assert solve(env={"CUTNODE_TOKEN": "right#1\n"}).returncode == 0
    for token, status in [("", 3), ("secret", 3), ("secret\nword", 2)]:
        run = solve(env={"CUTNODE_TOKEN": token})
        assert run.returncode == status
        assert "token" in run.stderr
        assert "secret" not in run.stderr
