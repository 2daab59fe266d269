"""HTTP itself: framing, keep-alive, and the limits on connections."""

import json
import socket

import pytest

from service import calls
from service.over_http import ENDLESS, SERVICE, TRIVIAL, curl, head, wire

BODY = json.dumps(TRIVIAL).encode()
HEALTH = b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"


def json_head(*headers):
    return head("Search", "application/json", *headers)


def tree(value):
    return {"position": {"game": "tree", "text": f"[{value}]"}}


def test_pipelined_requests_are_answered_in_order(front):
    slow = ENDLESS | {"options": {"nodeLimit": 1000}}
    requests = [wire("WatchSearch", slow), wire("Search", {"no": 1}), wire("Nothing", {}), HEALTH]
    requests += [wire("Search", tree(value)) for value in range(20)]
    connection = front.connect().send(b"\r\n".join(requests))
    assert connection.answer().stream[1] == {}
    assert [connection.answer().status for _ in range(3)] == [400, 404, 200]
    assert [connection.answer().json["result"]["value"] for _ in range(20)] == list(range(20))
    connection.send(wire("Search", TRIVIAL, "Connection: close"))
    assert connection.answer().headers["connection"] == "close"
    assert connection.is_closed()


def test_a_chunked_body_that_comes_a_byte_at_a_time(front):
    chunks = b"5;note=x\r\n%b\r\n%x\r\n%b\r\n0\r\n" % (BODY[:5], len(BODY) - 5, BODY[5:])
    connection = front.connect()
    connection.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    for byte in json_head("Transfer-Encoding: chunked") + chunks + b"A-Trailer: x\r\n\r\n":
        connection.send(bytes([byte]))
    assert connection.answer().json["result"]["value"] == 3
    assert connection.send(HEALTH).answer().status == 200


@pytest.mark.parametrize(
    "flags", [["--http1.0"], ["--http2"], ["-H", "Transfer-Encoding: chunked"]]
)
def test_curls_ways_to_send_a_large_body(front, flags):
    large = {"position": {"game": "tree", "text": "[1," + " " * 1_200_000 + "7]"}}
    assert (
        json.loads(front.call("WatchSearch", large, *flags).stream[0][-1])["result"]["value"] == 7
    )


def test_a_body_is_asked_for_only_if_the_call_is_let_in(front):
    expect = "Expect: 100-continue"
    connection = front.connect().send(json_head(expect, f"Content-Length: {len(BODY)}"))
    assert connection.answer().status == 100
    assert connection.send(BODY).answer().status == 200
    answer = connection.send(json_head(expect, f"Content-Length: {2**26 + 1}")).answer()
    assert (answer.status, answer.error[0]) == (429, "resource_exhausted")
    assert "retry-after" not in answer.headers
    assert connection.is_closed()


@pytest.mark.parametrize("chunked", [False, True])
def test_a_caller_who_sends_too_much_unasked_still_gets_the_refusal(start_front, chunked):
    front = start_front("--request-memory", "8MiB")
    body = b" " * 2**23
    if chunked:
        request = json_head("Transfer-Encoding: chunked") + b"%x\r\n" % len(body) + body
    else:
        request = wire("Search", body)
    code, message = front.connect().send(request).answer().error
    assert code == "resource_exhausted"
    assert "--request-memory of 8MiB" in message
    assert front.solves()


@pytest.mark.parametrize(
    ("sent", "status"),
    [
        (b"\x16\x03\x01\x02\x00\x01", 400),
        (b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n", 400),
        (b"GET / HTTP/1.1\r\n\r\n", 400),
        (json_head("Content-Length: -1"), 400),
        (json_head("Content-Length: 2", "Content-Length: 3"), 400),
        (json_head("Content-Length: 2", "Transfer-Encoding: chunked"), 400),
        (json_head("Transfer-Encoding: gzip", "Content-Length: 0"), 400),
        (json_head("Transfer-Encoding: chunked") + b"zz\r\n", 400),
        (json_head("Transfer-Encoding: chunked") + b"1;" + b"x" * 2**16, 400),
        (json_head("Transfer-Encoding: chunked") + b"0\r\n" + b"A: b\r\n" * 2**14, 400),
        (json_head(*["A: b"] * 2**13), 431),
        (b"GET /" + b"x" * 2**15, 431),
    ],
    ids=range(12),
)
def test_broken_http_is_refused_and_nothing_after_it_is_read(front, sent, status):
    connection = front.connect().send(sent + HEALTH)
    assert connection.answer().status == status
    assert connection.is_closed()


def test_the_limit_on_headers_is_exact(front):
    def status(size):
        padding = b"Cookie: " + b"x" * (size - len(HEALTH) - 10) + b"\r\n"
        return front.connect().send(HEALTH[:-2] + padding + b"\r\n").answer().status

    assert (status(2**15), status(2**15 + 1)) == (200, 431)


def test_idle_and_slow_connections_end(start_front):
    front = start_front("--stall-timeout", "500ms")
    silent, half_a_head = front.connect(), front.connect().send(HEALTH[:-2])
    idle, half_a_body = front.connect().send(HEALTH), front.connect()
    half_a_body.send(wire("Search", TRIVIAL)[:-1])
    searching = front.connect().send(wire("Search", ENDLESS | {"options": {"threads": 1}}))
    assert idle.answer().status == 200
    assert "sent no whole request" in half_a_body.answer().error[1]
    assert all(each.is_closed() for each in (silent, half_a_head, idle, half_a_body))
    front.server.process.terminate()  # A call at work has outlasted them.
    assert searching.answer().json["result"]["stopReason"] == "STOP_REASON_SHUTDOWN"


def test_a_deadline_ends_an_upload(front):
    connection = front.connect().send(wire("Search", TRIVIAL, "Connect-Timeout-Ms: 50")[:-1])
    assert connection.answer().status == 504


def test_an_old_connection_is_sent_away(start_front):
    connection = start_front("--max-connection-age", "1ns").connect().send(HEALTH)
    assert connection.answer().headers["connection"] == "close"


def test_a_host_with_too_many_connections_loses_its_own(start_front):
    front = start_front("--threads", 1, launcher=["prlimit", "--nofile=64"])
    other = front.connect(source="127.0.0.2")
    working = front.connect().send(wire("Search", ENDLESS))
    calls.await_load(front.server, running=1, queued=0)
    flood = [front.connect() for _ in range(60)]
    for connection in flood[30:]:
        connection.send(wire("Search", TRIVIAL)[:-1])
    assert front.solves()
    assert flood[0].is_closed()
    assert other.send(HEALTH).answer().status == 200
    assert "more than 32 connections" in calls.logged(front.server, "http")[0]["message"]
    front.server.process.terminate()
    assert working.answer().status == 200


def test_a_unix_socket(start_front, tmp_path_factory):
    path = tmp_path_factory.mktemp("u") / "s"
    front = start_front("--http-listen", f"unix:{path}", "--http-same-user")
    answer = curl(f"http://any.name{SERVICE}Search", "--unix-socket", path, "--json", BODY)
    assert answer.json["result"]["value"] == 3
    assert "in use" in calls.failed_start("--http-listen", f"unix:{path}")
    front.server.stop()
    assert not path.exists()


def test_ipv6(start_front):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6")
    assert start_front("--http-listen", "[::1]:0", "--http-same-user").solves()


def test_a_port_in_use(front):
    assert "--http-listen: cannot listen on" in calls.failed_start("--http-listen", front.address)
