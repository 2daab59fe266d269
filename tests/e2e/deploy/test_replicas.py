"""Replicas come and go under one DNS name, with and without HAProxy, and no call is lost."""

import json
import signal
import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import pytest

import cutnode as library
import harness
from deploy.cluster import HOSTS, name_server, proxy
from deploy.test_failover import TREE, documented_policy, requests
from service import calls
from service.calls import ENDLESS, TRIVIAL, Code, search

pytestmark = pytest.mark.slow


class Cluster:
    """Starts with one replica, on the first of HOSTS."""

    def __init__(self, start_server, folder, stack, *flags):
        self._start, self._folder, self._stack = start_server, folder, stack
        self._flags = ["--threads", 1, *calls.METRICS, *flags]
        self.port = 0
        self.listed = []
        self.replicas = {}
        self.add(HOSTS[0])

    def add(self, host):
        self.replicas[host] = self._start("--listen", f"{host}:{self.port}", *self._flags)
        self.port = self.replicas[host].address.rpartition(":")[2]
        if host not in self.listed:
            self.listed.append(host)
        return self.replicas[host]

    def address(self, route):
        if route == "dns":
            dns = self._stack.enter_context(name_server(self.listed))
            return f"dns://{dns}/replicas.test:{self.port}"
        self.proxy = self._stack.enter_context(proxy(self.port, self._folder / "log", self.listed))
        self.proxy.await_replicas(len(self.listed))
        return self.proxy.address


@pytest.fixture
def cluster_with(start_server, tmp_path, monkeypatch):
    monkeypatch.setenv("no_grpc_proxy", "127.0.0.1,replicas.test")
    with ExitStack() as stack:
        yield lambda *flags: Cluster(start_server, tmp_path, stack, *flags)


@contextmanager
def python_load(address):
    done = threading.Event()

    def keep_calling(client, seed):
        while not done.is_set():
            tree = library.Position("generated", TREE.format(seed))
            assert client.search(tree, cold=True).value == seed

    with library.Client(address) as client, ThreadPoolExecutor(3) as pool:
        callers = [pool.submit(keep_calling, client, seed) for seed in range(3)]
        try:
            yield
        finally:
            done.set()
        for caller in callers:
            caller.result()


@contextmanager
def command_line_load(address):
    command = [harness.BIN / "cutnode", "load", "generated", TREE.format(1), "--cold", "--json"]
    flags = ["--server", address, "--retry", "--concurrency", "3", "--connections", "1"]
    with subprocess.Popen(
        [*command, *flags, "--duration", "2m"], env=harness.environment(), stdout=subprocess.PIPE
    ) as process:
        try:
            yield
        finally:
            process.send_signal(signal.SIGINT)
        (report,) = json.load(process.stdout)["workloads"]
    assert list(report["statuses"]) == ["OK"], report
    assert report["answers"]["right"] == report["statuses"]["OK"]


def await_share(replica):
    calls.eventually(lambda: sum(line["code"] == "OK" for line in requests(replica)) >= 10)


@pytest.mark.parametrize("load", [python_load, command_line_load])
@pytest.mark.parametrize("route", ["dns", "haproxy"])
def test_a_scale_up_and_then_a_rolling_restart(cluster_with, route, load):
    cluster = cluster_with("--max-connection-age", "1s", "--drain-delay", "1s")
    with load(cluster.address(route)):
        await_share(cluster.replicas[HOSTS[0]])
        await_share(cluster.add(HOSTS[1]))
        for host in HOSTS:
            assert cluster.replicas[host].stop() == 0
            await_share(cluster.add(host))


def test_a_draining_replica_sends_away_a_channel_that_uses_only_one(cluster_with):
    cluster = cluster_with("--drain-delay", "1h")
    cluster.add(HOSTS[1])
    policy = ("grpc.service_config", json.dumps(documented_policy()))
    with calls.own_channel(cluster.address("dns"), policy) as channel:
        calls.stub_of(channel).Search(search(TRIVIAL), timeout=20)
        (used,) = calls.eventually(lambda: list(filter(requests, cluster.replicas.values())))
        used.process.terminate()
        calls.logged(used, "draining")
        assert calls.stub_of(channel).Search(search(TRIVIAL), timeout=20).result.exact
    check = used.channel.unary_unary(calls.HEALTH_CHECK)
    assert check(b"", timeout=20, wait_for_ready=True) == calls.NOT_SERVING
    for replica in cluster.replicas.values():
        replica.process.kill()


def test_a_call_outlives_its_connections_age(cluster_with):
    cluster = cluster_with("--max-connection-age", "100ms")
    for route in "dns", "haproxy":
        with calls.own_channel(cluster.address(route)) as channel:
            assert calls.stub_of(channel).Search(search(ENDLESS, seconds=1)).result.best_move


def test_calls_finish_on_a_replica_that_has_left_dns(cluster_with):
    cluster = cluster_with()
    replica = cluster.replicas[HOSTS[0]]
    with calls.own_channel(cluster.address("haproxy")) as channel:
        call = calls.stub_of(channel).Search.future(search(ENDLESS, seconds=5))
        calls.await_load(replica, running=1, queued=0)
        cluster.add(HOSTS[1])
        calls.eventually(lambda: HOSTS[1] in cluster.proxy.log)
        cluster.listed.remove(HOSTS[0])
        calls.eventually(lambda: "maintenance" in cluster.proxy.log)
        assert not call.done()
        assert call.result().result.best_move


@pytest.fixture
def guarded(cluster_with, tmp_path):
    """A replica that wants the token "right", and reads 4 MiB at most; and its proxy's address."""
    (tmp_path / "tokens").write_text("right\n")
    cluster = cluster_with("--token-file", tmp_path / "tokens", "--request-memory", "16MiB")
    return cluster.replicas[HOSTS[0]], cluster.address("haproxy")


@pytest.mark.parametrize(
    ("token", "code"), [("wrong", Code.UNAUTHENTICATED), ("right", Code.RESOURCE_EXHAUSTED)]
)
def test_a_refusal_passes_the_proxy_as_it_is(guarded, token, code):
    with calls.own_channel(guarded[1]) as channel:
        call = channel.unary_unary("/cutnode.v1.SearchService/Search")
        metadata = [("authorization", f"Bearer {token}")]
        for _ in range(5):
            calls.refusal(code, call, calls.text_tree(3, 600_000), metadata=metadata, timeout=20)


@pytest.mark.parametrize(
    ("token", "words"), [("wrong", "not valid"), ("right", "--request-memory")]
)
def test_a_request_too_large_to_read_is_refused_once(guarded, cutnode, tmp_path, token, words):
    replica, address = guarded
    tree = "[1," + " " * 60_000_000 + "7]"
    (tmp_path / "tree.json").write_text(tree)
    flags = ["--file", tmp_path / "tree.json", "--server", address]
    assert words in cutnode("solve", "tree", *flags, env={"CUTNODE_TOKEN": token}).stderr
    with (
        library.Client(address, token=token, retries=0) as client,
        pytest.raises(library.Error, match=words),
    ):
        client.search(library.Position("tree", tree))
    replica.stop()
    assert len(requests(replica)) == 2


def test_callers_stay_apart_behind_the_proxy(cluster_with):
    cluster = cluster_with("--max-searches", 2, "--max-queue", 0)
    address = cluster.address("haproxy")
    with calls.own_channel(address) as first, calls.own_channel(address) as second:
        held = [calls.stub_of(first).Search.future(search(ENDLESS)) for _ in range(2)]
        calls.await_load(cluster.replicas[HOSTS[0]], running=2, queued=0)
        calls.refusal(Code.RESOURCE_EXHAUSTED, calls.stub_of(first).Search, search(TRIVIAL))
        assert calls.stub_of(second).Search(search(TRIVIAL)).result.exact
        assert not any(call.done() for call in held)


@pytest.mark.parametrize("exempt", ["a, replicas.test", "a ,.test", "*"])
def test_no_proxy_is_obeyed_however_it_is_spaced(cluster_with, cutnode, monkeypatch, exempt):
    address = cluster_with().address("dns")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.delenv("no_grpc_proxy")
        monkeypatch.setenv("grpc_proxy", "http://{}:{}".format(*closed.getsockname()))
        monkeypatch.setenv("no_proxy", "a")
        assert cutnode("health", "--server", address).returncode == 3
        monkeypatch.setenv("no_proxy", exempt)
        assert cutnode("health", "--server", address).returncode == 0
        with library.Client(address, retries=0) as client:
            assert client.games()
