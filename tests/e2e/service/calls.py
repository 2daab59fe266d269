"""Requests and probes that the service's tests share."""

import json
import re
import socket
import time
import urllib.request
from pathlib import Path

import grpc
import pytest
from google.protobuf.duration_pb2 import Duration

import harness
from cutnode.v1 import position_pb2, search_pb2, service_pb2, service_pb2_grpc

Code = grpc.StatusCode

TRIVIAL = position_pb2.Position(game="tree", text="[[3,5],[2,9]]")
# The empty 9x9 board, which no search finishes.
ENDLESS = position_pb2.Position(game="connect4:9x9")
ENDLESS_MOVES = set("123456789")
METRICS = ("--metrics-listen", "127.0.0.1:0")
HEALTH_CHECK = "/grpc.health.v1.Health/Check"
REFLECTION = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"
SERVING, NOT_SERVING = b"\x08\x01", b"\x08\x02"


def connect4(text):
    return position_pb2.Position(game="connect4", text=text)


def options(seconds=None, **fields):
    if seconds is not None:
        fields["time_limit"] = Duration(seconds=int(seconds), nanos=int(seconds % 1 * 1e9))
    return search_pb2.SearchOptions(**fields)


def search(position, **fields):
    return service_pb2.SearchRequest(position=position, options=options(**fields))


def watch(position, **fields):
    return service_pb2.WatchSearchRequest(position=position, options=options(**fields))


def batch(positions, **fields):
    return service_pb2.SearchBatchRequest(positions=positions, options=options(**fields))


def stub_of(channel):
    return service_pb2_grpc.SearchServiceStub(channel)


def own_channel(address, *settings):
    """A channel that shares its connection with no other."""
    own = [("grpc.use_local_subchannel_pool", 1), ("grpc.enable_http_proxy", 0)]
    return grpc.insecure_channel(address, [*own, *settings])


def tls_flags(pki):
    return "--tls-cert", pki / "server.pem", "--tls-key", pki / "server.key"


def send_bytes(channel, method, message):
    """Starts a call whose request is given as bytes."""
    return channel.unary_unary(f"/cutnode.v1.SearchService/{method}").future(message, timeout=120)


def field(number, payload):
    """A string or message field on the wire."""
    size, length = len(payload), b""
    while size > 127:
        size, length = size >> 7, length + bytes([size & 127 | 128])
    return bytes([number << 3 | 2]) + length + bytes([size]) + payload


def text_tree(nodes, padding=0):
    """A request for a root whose children are all worth 1, but the last, which is worth 7."""
    text = b"[" + b"1," * (nodes - 2) + b"7]" + b" " * padding
    return field(1, field(1, b"tree") + field(2, text))


def flat_tree(nodes):
    """The same tree as a list of nodes."""
    root, low, high = (
        field(1, node.SerializeToString())
        for node in (
            position_pb2.TreeNode(children=range(1, nodes)),
            position_pb2.TreeNode(value=1),
            position_pb2.TreeNode(value=7),
        )
    )
    return field(1, field(3, root + low * (nodes - 2) + high))


def health(channel):
    return channel.unary_unary(HEALTH_CHECK)(b"", timeout=10)


def refusal(code, call, *args, **settings):
    """The error of a call that must fail with `code`."""
    with pytest.raises(grpc.RpcError) as caught:
        next(call(*args, **settings))  # A stream fails only when it is read.
    assert caught.value.code() == code, caught.value
    return caught.value


def pushback(error):
    return int(dict(error.trailing_metadata())["grpc-retry-pushback-ms"])


def eventually(condition, seconds=20):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.01)
    return outcome


def metrics(server):
    """The samples of a server that was started with METRICS, by name with labels."""
    if not hasattr(server, "metrics_address"):
        server.metrics_address = (
            server.process.stdout.readline().removeprefix("metrics on ").strip()
        )
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(f"http://{server.metrics_address}/metrics", timeout=10) as page:
        lines = page.read().decode().splitlines()
    samples = (line.rsplit(" ", 1) for line in lines if not line.startswith("#"))
    return {name: float(value) for name, value in samples}


def await_load(server, running, queued):
    def reached():
        now = metrics(server)
        return (now["cutnode_running_searches"], now["cutnode_queued_searches"]) == (
            running,
            queued,
        )

    eventually(reached)


def await_idle(server):
    """Waits until the server uses next to no processor time."""

    def ticks():
        fields = Path(f"/proc/{server.pid}/stat").read_text().rsplit(")", 1)[1].split()
        return int(fields[11]) + int(fields[12])

    def idle():
        before = ticks()
        time.sleep(0.2)
        return ticks() - before <= 1

    eventually(idle)


def memory_mib(server, name):
    status = Path(f"/proc/{server.pid}/status").read_text()
    return int(re.search(rf"{name}:\s*(\d+) kB", status)[1]) / 1024


def held_port():
    """A listening socket on loopback, and its address."""
    holder = socket.create_server(("127.0.0.1", 0), reuse_port=True)
    return holder, f"127.0.0.1:{holder.getsockname()[1]}"


def failed_start(*flags, status=1, **settings):
    """The one line of a server that must not start."""
    run = harness.run_program(
        "cutnode-server", "--listen", "127.0.0.1:0", *flags, timeout=30, **settings
    )
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (status, "", 1), run.stderr
    return run.stderr


def logged(server, event, at_least=1):
    """The log's lines of that event, once there are enough."""

    def found():
        lines = map(json.loads, server.stderr.split("\n")[:-1])
        matching = [line for line in lines if line["event"] == event]
        return matching if len(matching) >= at_least else None

    return eventually(found)
