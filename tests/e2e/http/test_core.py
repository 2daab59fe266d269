"""What the core promises holds over HTTP too, and across the two fronts."""

import json
import socket
import ssl
import time

import grpc
import pytest

from service import calls
from service.over_http import ENDLESS, TRIVIAL, Answer, wire


@pytest.mark.parametrize(
    ("method", "more"),
    [("Search", b""), ("WatchSearch", b""), ("Search", wire("Search", TRIVIAL) * 400)],
    ids=["unary", "stream", "pipelined"],
)
def test_a_caller_that_leaves_frees_its_search_and_its_place(start_front, method, more):
    front = start_front("--threads", 1, "--max-searches", 1, "--max-time", 0)
    for _ in range(2):
        front.connect().send(wire(method, ENDLESS) + more)
    calls.await_load(front.server, running=1, queued=1)
    front.disconnect()
    calls.await_load(front.server, running=0, queued=0)
    lines = calls.logged(front.server, "request", at_least=2)
    assert [line["code"] for line in lines] == ["CANCELLED"] * 2
    calls.eventually(lambda: calls.metrics(front.server)["cutnode_request_memory_bytes"] == 0)


def test_long_json_is_given_up_when_its_caller_leaves(start_front):
    front = start_front()
    # Only its last field is wrong, so a server that read it all would say so.
    body = b'{"position": {"tree": {"nodes": [' + b"{}," * 10**7 + b'{}]}}, "wrong": 1}'
    front.connect().send(wire("Search", body)).close()
    (line,) = calls.logged(front.server, "request")
    assert (line["code"], line["request_bytes"]) == ("CANCELLED", len(body))


def test_progress_comes_while_the_search_runs(front):
    connection = front.connect().send(wire("WatchSearch", ENDLESS))
    assert any(b'{"progress":' in line for line in connection.input)


def test_an_address_is_one_caller_and_gives_way_to_others(start_front):
    front = start_front("--threads", 1, "--max-searches", 2, "--max-queue", 0)
    for _ in range(2):
        front.connect().send(wire("Search", ENDLESS))
    calls.await_load(front.server, running=2, queued=0)
    refused = front.call("Search", TRIVIAL)
    assert (refused.status, refused.headers["retry-after"]) == (429, "1")
    assert 100 <= int(refused.headers["trailer-grpc-retry-pushback-ms"]) <= 300
    end = front.call("WatchSearch", TRIVIAL).stream[1]
    assert end["error"]["code"] == "resource_exhausted"
    assert 100 <= int(*end["metadata"]["grpc-retry-pushback-ms"]) <= 300

    assert front.solves("--interface", "127.0.0.2")
    assert front.solves("-H", "Cutnode-Connection: somebody")
    assert front.server.stub.Search(calls.search(calls.TRIVIAL)).result.value == 3


def test_a_call_frees_its_slot_before_it_ends(start_front):
    connection = start_front("--max-searches", 1, "--max-queue", 0).connect()
    statuses = {connection.send(wire("Search", TRIVIAL)).answer().status for _ in range(1000)}
    assert statuses == {200}


@pytest.mark.parametrize("method", ["Search", "WatchSearch", "SearchBatch", "Prove"])
def test_a_call_frees_its_memory_before_it_ends(start_front, method):
    connection = start_front("--request-memory", "32MiB").connect()
    # Two of these do not fit at once.
    position = {"game": "tree", "text": "[3,5]" + " " * 600_000}
    request = {"positions": [position]} if method == "SearchBatch" else {"position": position}
    for _ in range(20):
        answer = connection.send(wire(method, request)).answer()
        assert (answer.status, b"error" in answer.body) == (200, False), answer.body


def upload_slowly(front, padding):
    """Sends a small tree in pieces, so that the server looks at its memory many times meanwhile."""
    request = wire("Search", {"position": {"game": "tree", "text": "[3,5]" + " " * padding}})
    connection = front.connect()
    for start in range(0, len(request), 30_000):
        connection.send(request[start : start + 30_000])
        time.sleep(0.005)
    return connection.answer()


def test_an_upload_is_not_blamed_for_the_memory_of_earlier_calls(start_front):
    front = start_front("--request-memory", "32MiB")
    assert [upload_slowly(front, 600_000).status for _ in range(5)] == [200] * 5


def test_an_upload_is_not_blamed_for_the_elementary_endings(start_front):
    front = start_front("--request-memory", "8MiB", "--threads", 1)
    for men in "P7/3K4", "8/BB1K4", "8/BN1K4":
        position = {"game": "chess", "text": f"8/8/8/3k4/8/8/{men} w"}
        answer = front.call("Search", {"position": position, "options": {"timeLimit": "0.01s"}})
        assert b"tablebase" in answer.body
    assert upload_slowly(front, 150_000).status == 200


def test_an_unread_stream_ends(start_front):
    front = start_front("--stall-timeout", "500ms")
    wide = {"generator": {"width": 100, "depth": 1}}
    connection = front.connect()
    connection.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    connection.send(
        wire("SearchBatch", {"positions": [wide] * 5000, "options": {"allMoves": True}})
    )
    (line,) = calls.logged(front.server, "request")
    assert (line["code"], line["searches"] < 5000) == ("UNAVAILABLE", True)
    assert "read no answer" in line["message"]
    assert calls.metrics(front.server)["cutnode_callers"] == 0


def test_tokens_the_log_and_the_metrics(start_front, tmp_path):
    (tmp_path / "tokens").write_text("first\nsesame\n")
    front = start_front("--token-file", tmp_path / "tokens")
    without = front.call("Search", TRIVIAL)
    assert (without.status, without.headers["www-authenticate"]) == (401, "Bearer")
    wrong = front.call("Review", TRIVIAL, "-H", "Authorization: Bearer barley")
    assert wrong.error[0] == "unauthenticated"
    assert front.solves("-H", "Authorization: Bearer sesame")
    assert (front.get("/").status, front.get("/healthz").status) == (200, 200)

    (served,) = (line for line in calls.logged(front.server, "request", 3) if line["code"] == "OK")
    assert {"protocol": "connect", "caller": "token 2", "game": "tree"}.items() <= served.items()
    assert served["peer"].startswith("ipv4:127.0.0.1:")
    assert "sesame" not in front.server.stderr
    assert {
        'cutnode_requests_total{code="OK",method="Search"}': 1,
        'cutnode_requests_total{code="UNAUTHENTICATED",method="Review"}': 1,
    }.items() <= calls.metrics(front.server).items()


def test_tls(start_front, pki):
    front = start_front(*calls.tls_flags(pki))
    assert front.get("/healthz").status == 0
    assert "handshake failed" in calls.logged(front.server, "http")[0]["message"]
    front.url = f"https://{front.address}"
    trust = ["--cacert", pki / "ca.pem"]
    assert front.solves(*trust, "-H", f"Origin: {front.url}")
    assert (
        front.call("Search", TRIVIAL, *trust, "-H", f"Origin: http://{front.address}").status == 403
    )

    # A stream of HTTP/1.0 ends with its connection, which TLS must close in good order.
    context = ssl.create_default_context(cafile=pki / "ca.pem")
    plain = front.connect().socket
    with context.wrap_socket(plain, server_hostname="127.0.0.1", suppress_ragged_eofs=False) as tls:
        tls.sendall(wire("WatchSearch", TRIVIAL).replace(b"HTTP/1.1", b"HTTP/1.0"))
        body = b"".join(iter(tls.recv, b"")).split(b"\r\n\r\n", 1)[1]
    assert Answer(200, {}, body).stream[1] == {}

    with context.wrap_socket(front.connect().socket, server_hostname="127.0.0.1") as tls:
        tls.sendall(wire("Search", ENDLESS))
        calls.await_load(front.server, running=1, queued=0)
    calls.await_load(front.server, running=0, queued=0)


def test_a_certificate_is_the_same_caller_on_both_fronts(start_front, pki):
    front = start_front(*calls.tls_flags(pki), "--tls-client-ca", pki / "ca.pem")
    front.url = f"https://{front.address}"

    def showing(name):
        return (
            "--cacert",
            pki / "ca.pem",
            "--cert",
            pki / f"{name}.pem",
            "--key",
            pki / f"{name}.key",
        )

    assert front.get("/", "--cacert", pki / "ca.pem").status == 0
    assert front.get("/", *showing("stranger")).status == 0
    context, session = ssl.create_default_context(cafile=pki / "ca.pem"), None
    context.load_cert_chain(pki / "client.pem", pki / "client.key")
    for resumes in False, True:
        plain = front.connect().socket
        with context.wrap_socket(plain, server_hostname="127.0.0.1", session=session) as tls:
            tls.sendall(wire("Search", TRIVIAL))
            assert (tls.recv(12), tls.session_reused) == (b"HTTP/1.1 200", resumes)
            session = tls.session
    files = ((pki / name).read_bytes() for name in ("ca.pem", "client.key", "client.pem"))
    credentials, direct = grpc.ssl_channel_credentials(*files), [("grpc.enable_http_proxy", 0)]
    with grpc.secure_channel(front.server.address, credentials, direct) as channel:
        calls.stub_of(channel).Search(calls.search(calls.TRIVIAL))
    (caller,) = {line["caller"] for line in calls.logged(front.server, "request", at_least=3)}
    assert caller.startswith("certificate client ")


def test_draining(start_front):
    front = start_front("--threads", 1, "--max-searches", 2, "--drain-delay", "1h")
    unary = front.connect().send(wire("Search", ENDLESS))
    stream = front.connect().send(wire("WatchSearch", ENDLESS))
    calls.await_load(front.server, running=2, queued=0)
    idle = front.connect()
    queued = front.connect().send(wire("SearchBatch", {"positions": [ENDLESS["position"]]}))
    calls.await_load(front.server, running=2, queued=1)
    front.server.process.terminate()

    assert unary.answer().json["result"]["stopReason"] == "STOP_REASON_SHUTDOWN"
    messages, end = stream.answer().stream
    assert (json.loads(messages[-1])["result"]["stopReason"], end) == ("STOP_REASON_SHUTDOWN", {})
    assert queued.answer().error[0] == "unavailable"
    assert front.get("/healthz").status == 503
    assert front.call("Search", TRIVIAL).status == 503
    late = front.call("WatchSearch", TRIVIAL)
    assert (late.error[0], late.headers["connection"]) == ("unavailable", "close")
    for connection in unary, queued:
        assert connection.is_closed()
        connection.close()
    assert front.server.stop() == 0
    assert idle.is_closed()
    assert stream.is_closed()


def test_a_stalled_upload_does_not_hold_up_the_exit(start_front):
    front = start_front()
    request = wire("Search", TRIVIAL, "Expect: 100-continue")
    assert front.connect().send(request[: request.index(b"{")]).answer().status == 100
    assert front.server.stop() == 0
