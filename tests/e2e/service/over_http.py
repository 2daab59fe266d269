"""Calls the HTTP front, with curl and with bare sockets. It serves the tests in ../http."""

import http.client
import json
import socket
import subprocess
from dataclasses import dataclass

import harness
from service import calls

SERVICE = "/cutnode.v1.SearchService/"
FLAGS = (*calls.METRICS, "--http-listen", "127.0.0.1:0")
TRIVIAL = {"position": {"game": "tree", "text": "[[3,5],[2,9]]"}}
ENDLESS = {"position": {"game": "connect4:9x9"}}
STREAMS = {"WatchSearch", "SearchBatch", "Review", "Prove"}


def envelope(message, flags=0):
    return bytes([flags]) + len(message).to_bytes(4) + message


def encode(method, request):
    """The content type and the body of a call in JSON. Bytes are sent as they are."""
    body = request if isinstance(request, bytes) else json.dumps(request).encode()
    if method in STREAMS:
        return "application/connect+json", envelope(body)
    return "application/json", body


def wire(method, request, *headers):
    """A whole call, as it crosses the network."""
    content_type, body = encode(method, request)
    return head(method, content_type, f"Content-Length: {len(body)}", *headers) + body


def head(method, content_type, *headers):
    lines = [f"POST {SERVICE}{method} HTTP/1.1", "Host: localhost", f"Content-Type: {content_type}"]
    return "\r\n".join([*lines, *headers, "", ""]).encode()


@dataclass
class Answer:
    status: int  # 0 if there was none.
    headers: dict  # By names in lower case.
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def stream(self):
        """The messages, still as bytes, and the JSON of the envelope that ends them."""
        assert self.status == 200
        frames, start = [], 0
        while start < len(self.body):
            end = start + 5 + int.from_bytes(self.body[start + 1 : start + 5])
            frames.append((self.body[start], self.body[start + 5 : end]))
            start = end
        assert start == len(self.body)
        assert [flags for flags, _ in frames] == [0] * (len(frames) - 1) + [2]
        return [message for _, message in frames[:-1]], json.loads(frames[-1][1])

    @property
    def error(self):
        """The code and the message of a call that failed, whether it streams or not."""
        error = self.stream[1]["error"] if self.status == 200 else self.json
        return error["code"], error["message"]


def curl(url, *flags, body=None):
    sends = [] if body is None else ["--data-binary", "@-"]
    report = "%{stderr}%{http_code} %{header_json}"
    done = subprocess.run(
        ["curl", "-q", "-s", "--noproxy", "*", "-m", "60", "-w", report, *sends, *flags, url],
        input=body,
        capture_output=True,
    )
    status, headers = done.stderr.split(b" ", 1)
    return Answer(int(status), {k: v[-1] for k, v in json.loads(headers).items()}, done.stdout)


class Connection:
    """A bare connection, for what curl does not do."""

    def __init__(self, address, source):
        host, port = address.rsplit(":", 1)
        self.socket = socket.create_connection(
            (host, int(port)), harness.PATIENCE_SECONDS, (source, 0)
        )
        self.input = self.socket.makefile("rb")

    def send(self, data):
        self.socket.sendall(data)
        return self

    def answer(self):
        status = int(self.input.readline().split()[1])
        headers = {k.lower(): v for k, v in http.client.parse_headers(self.input).items()}
        body = self.input.read(int(headers.get("content-length", 0)))
        while "transfer-encoding" in headers:
            size = int(self.input.readline(), 16)
            body += self.input.read(size + 2)[:-2]
            if size == 0:
                break
        return Answer(status, headers, body)

    def is_closed(self):
        """Waits for more, and tells whether the server closed the connection instead."""
        try:
            return self.input.read(1) == b""
        except ConnectionResetError:
            return True

    def close(self):
        self.input.close()
        self.socket.close()


class Front:
    """The HTTP side of a harness.Server that was started with FLAGS."""

    def __init__(self, server):
        self.server = server
        calls.metrics(server)  # Which reads the line before.
        line = server.process.stdout.readline()
        assert line.startswith("http on "), line
        self.address = line.split()[-1]
        self.url = f"http://{self.address}"
        self.connections = []

    def get(self, path, *flags):
        return curl(self.url + path, *flags)

    def post(self, method, content_type, body, *flags):
        url = self.url + SERVICE + method
        return curl(url, "-H", f"Content-Type: {content_type}", *flags, body=body)

    def call(self, method, request, *flags):
        return self.post(method, *encode(method, request), *flags)

    def solves(self, *flags):
        return self.call("Search", TRIVIAL, *flags).json["result"]["value"] == 3

    def connect(self, source="127.0.0.1"):
        self.connections.append(Connection(self.address, source))
        return self.connections[-1]

    def disconnect(self):
        while self.connections:
            self.connections.pop().close()
