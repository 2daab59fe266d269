"""What browsers get: the page, and the rules on origins, hosts and users."""

import os
import re
import signal
import subprocess
from pathlib import Path

import pytest

import harness
from service import calls
from service.over_http import SERVICE, TRIVIAL, curl

PAGE = harness.ROOT / "client/web"
TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
}


def preflight(front, origin):
    return front.get(
        SERVICE + "Search",
        *["-X", "OPTIONS", "-H", f"Origin: {origin}", "-H", "Access-Control-Request-Method: POST"],
        *["-H", "Access-Control-Request-Headers: authorization,content-type"],
    )


def test_the_page_is_inside_the_program(front):
    files = {f"/{file.name}": file for file in PAGE.iterdir() if file.suffix in TYPES}
    for path, file in (files | {"/?game=chess": PAGE / "index.html"}).items():
        answer = front.get(path)
        assert (answer.status, answer.body) == (200, file.read_bytes())
        assert answer.headers["content-type"].split(";")[0] == TYPES[file.suffix]
        assert answer.headers["x-content-type-options"] == "nosniff"
        policy = dict(
            r.split(" ", 1) for r in answer.headers["content-security-policy"].split("; ")
        )
        assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
        assert set(policy.values()) == {"'none'", "'self'"}
    for path in ["/../web/index.html", "//index.html", "/metrics"]:
        assert front.get(path, "--path-as-is").status == 404


def test_head_gives_no_body(front):
    connection = front.connect().send(b"HEAD / HTTP/1.0\r\n\r\n")
    size = (PAGE / "index.html").stat().st_size
    assert connection.input.read().endswith(b": %d\r\nConnection: close\r\n\r\n" % size)


@pytest.mark.parametrize("origin", ["https://example.com", "null", "http://127.0.0.1:1"])
def test_no_other_origin_is_allowed_by_default(front, origin):
    for answer in (
        preflight(front, origin),
        front.call("Search", TRIVIAL, "-H", f"Origin: {origin}"),
    ):
        assert (answer.status, answer.error[0]) == (403, "permission_denied")
        assert "--cors-origin" in answer.error[1]
        assert "access-control-allow-origin" not in answer.headers
    assert front.solves("-H", f"Origin: {front.url}")


def test_named_origins(start_front):
    front = start_front(env={"CUTNODE_CORS_ORIGIN": "HTTPS://Game.example:443/, http://[::1]:5173"})
    for origin in ["https://game.example", "http://[::1]:5173"]:
        asked = preflight(front, origin)
        assert (asked.status, asked.headers["vary"]) == (204, "Origin")
        assert "authorization" in asked.headers["access-control-allow-headers"]
        sent = [("Search", TRIVIAL), ("Search", {}), ("WatchSearch", TRIVIAL), ("Nothing", {})]
        for answer in [asked, *(front.call(*call, "-H", f"Origin: {origin}") for call in sent)]:
            assert answer.headers["access-control-allow-origin"] == origin
    for origin in ["http://game.example", "https://game.example.com", "https://game.example:8443"]:
        assert preflight(front, origin).status == 403
    assert front.solves("-H", "Host: game.example")


def test_every_origin_is_not_every_host(start_front):
    front = start_front("--cors-origin", "http://one.example", "--cors-origin", "*")
    assert preflight(front, "null").headers["access-control-allow-origin"] == "*"
    assert front.solves("-H", "Host: one.example")
    assert front.get("/", "-H", "Host: two.example").status == 403


@pytest.mark.parametrize(
    "origin", ["example.com", "https://a.example/b", "https://*.example", "null"]
)
def test_bad_origins_are_named(origin):
    flags = ["--http-listen", "127.0.0.1:0", "--cors-origin", origin]
    assert f'"{origin}" is not an origin' in calls.failed_start(*flags, status=2)


def test_a_loopback_server_refuses_a_foreign_host(front):
    for host in ["localhost", "LOCALHOST:1", "[::1]:80", "127.0.0.2", "game.localhost:8080"]:
        assert front.get("/", "-H", f"Host: {host}").status == 200
    for host in ["rebound.example:80", "127.0.0.1.example", "localhost.example", "localhost:1@a"]:
        same_origin = ["-H", f"Host: {host}", "-H", f"Origin: http://{host}"]
        assert front.call("Search", TRIVIAL, *same_origin).status == 403
    for request in [
        b"GET http://rebound.example/ HTTP/1.1\r\nHost: localhost\r\n\r\n",
        b"GET / HTTP/1.1\r\nHost: localhost\r\nHost: rebound.example\r\n\r\n",
    ]:
        assert front.connect().send(request).answer().status == 403


@pytest.mark.parametrize(
    "content_type",
    [
        "",
        "text/plain",
        "text/plain; application/json",
        "application/json, text/plain",
        "application/json; charset=utf-8, text/plain",
        "multipart/form-data; boundary=x",
        "application/x-www-form-urlencoded",
    ],
)
def test_what_a_page_can_send_unasked_is_refused(front, content_type):
    assert front.post("ListGames", content_type, b"{}").status == 415


@pytest.fixture
def web():
    """`cutnode web`, and the address that it printed."""
    with subprocess.Popen(
        [harness.BIN / "cutnode", "web", "--threads", "1", "--max-time", "50ms"],
        env=harness.environment({"CUTNODE_CORS_ORIGIN": "*"}),  # Meant for a shared server.
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield process, re.fullmatch(r"(http://127.0.0.1:\d+)/\n", process.stdout.readline())[1]
        finally:
            process.kill()


def test_cutnode_web_serves_until_it_is_interrupted(web):
    process, url = web
    assert curl(url).body == (PAGE / "index.html").read_bytes()
    answer = curl(url + SERVICE + "Search", "--json", '{"position": {"game": "chess"}}')
    assert answer.json["result"]["stopReason"] == "STOP_REASON_TIME"
    assert curl(url, "-H", "Origin: https://example.com").status == 403
    process.send_signal(signal.SIGINT)
    assert process.wait(harness.PATIENCE_SECONDS) == 130
    assert curl(url).status == 0


def test_cutnode_web_says_how_its_server_died(web):
    process, _ = web
    pid = process.pid
    for _ in "keeper", "server":
        pid = int(Path(f"/proc/{pid}/task/{pid}/children").read_text())
    os.kill(pid, signal.SIGKILL)
    assert "died of SIGKILL" in process.stderr.read()
    assert process.wait() == 3


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can be another user")
def test_cutnode_web_refuses_other_users(web, front):
    def as_nobody(url):
        command = ["curl", "-q", "-s", "--noproxy", "*", f"{url}/healthz"]
        return subprocess.run(command, user=65534, capture_output=True, text=True).stdout

    assert "only the user who started it" in as_nobody(web[1])
    assert as_nobody(front.url) == "serving\n"


def test_cutnode_web_on_a_port_in_use(cutnode, front):
    run = cutnode("web", "--port", front.address.split(":")[1])
    assert (run.returncode, run.stdout) == (3, "")
    assert "Address already in use" in run.stderr
