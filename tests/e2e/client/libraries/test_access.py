"""TLS, mutual TLS and tokens in the Python package."""

from dataclasses import replace

import pytest

from client.libraries.positions import TRIVIAL
from cutnode import AuthenticationError, Client, InvalidInputError, Tls, UnavailableError

SERVE_TLS = ["--tls-cert", "server.pem", "--tls-key", "server.key"]
TRUSTING = Tls(ca="server.pem", server_name="cutnode.test")


@pytest.fixture
def caller(connect, start_server, keys, monkeypatch):
    """caller(*server_flags) gives a function that takes a client's settings and searches."""
    monkeypatch.chdir(keys)

    def start(*flags):
        address = start_server(*flags).address
        return lambda **settings: connect(address, retries=0, **settings).search(TRIVIAL).value

    return start


def test_tls_needs_the_right_authority_and_name(caller):
    solve = caller(*SERVE_TLS)
    assert solve(tls=TRUSTING) == 3
    for tls in [replace(TRUSTING, ca="stranger.pem"), replace(TRUSTING, server_name=None), Tls()]:
        with pytest.raises(UnavailableError, match=r"check Tls\.ca"):
            solve(tls=tls)
    with pytest.raises(UnavailableError, match="pass tls="):
        solve()


def test_mutual_tls_needs_a_trusted_certificate(caller, keys):
    solve = caller(*SERVE_TLS, "--tls-client-ca", "client.pem")
    from_windows = (keys / "client.pem").read_text().replace("\n", "\r\n").encode("utf-16")
    assert solve(tls=replace(TRUSTING, cert=from_windows, key=keys / "client.key")) == 3
    for tls in [TRUSTING, replace(TRUSTING, cert="stranger.pem", key="stranger.key")]:
        with pytest.raises(UnavailableError):
            solve(tls=tls)
    with pytest.raises(UnavailableError, match="belongs to"):
        solve(tls=replace(TRUSTING, cert="client.pem", key="stranger.key"))


def test_a_token_is_text_or_a_file(caller, tmp_path):
    (tmp_path / "server").write_text("right#1\n")
    (tmp_path / "client").write_text('# Mine\r\n\r\n "right#1" # new\r\n', "utf-16")
    solve = caller("--token-file", tmp_path / "server")
    assert solve(token="Bearer right#1\n") == solve(token_file=tmp_path / "client") == 3
    for token, kind in [
        (None, AuthenticationError),
        ("secret", AuthenticationError),
        ("secret\nword", InvalidInputError),
    ]:
        with pytest.raises(kind, match="token") as caught:
            solve(token=token)
        assert "secret" not in str(caught.value)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"tls": Tls(cert="client.pem")}, "together"),
        ({"tls": Tls(cert="client.key", key="client.pem")}, "holds no private key"),
        ({"tls": Tls(cert="client.pem", key=b"-----BEGIN ENCRYPTED PRIVATE KEY-----")}, "passph"),
        ({"tls": Tls(ca="-----BEGIN CERTIFICATE-----")}, "as bytes"),
        ({"tls": Tls(ca="absent.pem")}, "absent.pem"),
        ({"token": "a", "token_file": "a"}, "not both"),
    ],
)
def test_bad_credentials_are_refused_before_any_call(server, keys, monkeypatch, settings, words):
    monkeypatch.chdir(keys)
    with pytest.raises(InvalidInputError, match=words):
        Client(server.address, **settings)


@pytest.mark.parametrize("address", ["127.0.0.1", "127.0.0.1:65536", "http://127.0.0.1:1"])
def test_a_bad_address_is_refused_before_any_call(address):
    with pytest.raises(InvalidInputError, match="HOST:PORT"):
        Client(address)
