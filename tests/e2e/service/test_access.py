"""TLS, client certificates and tokens, each with right and wrong credentials."""

import subprocess

import grpc
import pytest

from cutnode.v1 import service_pb2
from service import calls
from service.calls import TRIVIAL, Code, batch, refusal, search, tls_flags, watch


def tls_channel(server, pki, trusting="ca", identity=None):
    files = [f"{trusting}.pem", *([f"{identity}.key", f"{identity}.pem"] if identity else [])]
    credentials = grpc.ssl_channel_credentials(*((pki / name).read_bytes() for name in files))
    apart = [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1)]
    return grpc.secure_channel(server.address, credentials, apart)


def solve_over_tls(server, pki, **credentials):
    with tls_channel(server, pki, **credentials) as tls:
        return calls.stub_of(tls).Search(search(TRIVIAL), timeout=20).result.value


def bearer(token):
    return [("authorization", f"Bearer {token}")]


def test_tls(start_server, pki):
    server = start_server(*tls_flags(pki))
    refusal(Code.UNAVAILABLE, solve_over_tls, server, pki, trusting="stranger")
    refusal(Code.UNAVAILABLE, server.stub.Search, search(TRIVIAL), timeout=20)
    assert solve_over_tls(server, pki) == 3
    assert calls.logged(server, "grpc")


def test_mutual_tls(start_server, pki):
    server = start_server(*tls_flags(pki), "--tls-client-ca", pki / "ca.pem")
    refusal(Code.UNAVAILABLE, solve_over_tls, server, pki)
    refusal(Code.UNAVAILABLE, solve_over_tls, server, pki, identity="stranger")
    assert solve_over_tls(server, pki, identity="client") == 3


def test_a_certificate_is_one_caller_on_any_number_of_connections(start_server, pki):
    flags = ["--tls-client-ca", pki / "ca.pem", "--max-searches", 2, "--max-queue", 0]
    server = start_server(*tls_flags(pki), *flags, *calls.METRICS)
    with tls_channel(server, pki, identity="client") as tls:
        held = [calls.stub_of(tls).Search.future(search(calls.ENDLESS)) for _ in range(2)]
        calls.await_load(server, running=2, queued=0)
        refusal(Code.RESOURCE_EXHAUSTED, solve_over_tls, server, pki, identity="client")
        assert solve_over_tls(server, pki, identity="colleague") == 3
        assert not any(call.done() for call in held)


@pytest.mark.parametrize(
    ("flag", "name", "words"),
    [
        ("--tls-key", "client.key", "does not belong"),
        ("--tls-key", "server.pem", "no unencrypted private key"),
        ("--tls-cert", "server.key", "no certificate"),
        ("--tls-client-ca", "ca.key", "no certificate"),
        ("--tls-cert", "missing.pem", "No such file"),
    ],
)
def test_a_wrong_tls_file_is_named(pki, flag, name, words):
    line = calls.failed_start(*tls_flags(pki), flag, pki / name)
    assert flag in line
    assert words in line


def test_tokens_guard_every_method_but_health(start_server, tmp_path):
    (tmp_path / "tokens").write_text("# Ours\r\nfirst-secret\r\nsecond-secret\r\n", "utf-16")
    server = start_server("--token-file", tmp_path / "tokens")
    stub = server.stub
    for metadata in [], bearer("wrong-secret"), [("authorization", "first-secret")]:
        for call, request in [
            (stub.Search, search(TRIVIAL)),
            (stub.WatchSearch, watch(TRIVIAL)),
            (stub.SearchBatch, batch([TRIVIAL])),
            (stub.Review, service_pb2.ReviewRequest(position=TRIVIAL)),
            (stub.DescribePosition, service_pb2.DescribePositionRequest(position=TRIVIAL)),
            (stub.ListGames, service_pb2.ListGamesRequest()),
        ]:
            refusal(Code.UNAUTHENTICATED, call, request, metadata=metadata)
    for token in "first-secret", "second-secret":
        assert stub.Search(search(TRIVIAL), metadata=bearer(token)).result.exact
    assert calls.health(server.channel) == calls.SERVING
    server.stop()
    assert "secret" not in server.stderr


def test_an_empty_token_file_does_not_open_the_server(tmp_path):
    (tmp_path / "tokens").write_text("\n")
    assert "no token" in calls.failed_start("--token-file", tmp_path / "tokens")


def test_only_an_exposed_server_warns(start_server, pki):
    """The exposed servers have a network of their own, which nothing else can reach."""
    alone = ["unshare", "--map-root-user", "--net"]
    if subprocess.run([*alone, "true"], capture_output=True).returncode != 0:
        pytest.skip("network namespaces are not allowed here")

    def log_of(address, *flags):
        server = start_server("--listen", address, "--log-level", "warn", *flags, launcher=alone)
        server.stop()
        return server.stderr

    assert "no access control" in log_of("0.0.0.0:0")
    assert "no access control" in log_of("0.0.0.0:0", *tls_flags(pki))
    assert log_of("0.0.0.0:0", *tls_flags(pki), "--tls-client-ca", pki / "ca.pem") == ""
    assert log_of(f"unix:{pki}/socket") == ""
