"""Two replicas behind HAProxy: whatever befalls one, no request is lost."""

import json
import re
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

import harness
from deploy.cluster import HOSTS, proxy
from service import calls

pytestmark = pytest.mark.slow

CALLS = 24
# Takes some 10 ms, nearly all of it in the leaves, and carries its answer.
TREE = "width=2,depth=6,leaf_cost_us=500,seed={0},value={0}"


@pytest.fixture
def replicas(start_server, request):
    flags = ["--threads", 1, *calls.METRICS, *getattr(request, "param", [])]
    first = start_server("--listen", f"{HOSTS[0]}:0", *flags)
    port = first.address.rpartition(":")[2]
    started = [first, start_server("--listen", f"{HOSTS[1]}:{port}", *flags)]
    yield started
    for replica in started:
        replica.process.kill()  # It may be frozen, or have a long drain delay.


@pytest.fixture
def front(replicas, tmp_path):
    with proxy(replicas[0].address.rpartition(":")[2], tmp_path / "haproxy.log") as started:
        started.await_replicas(2)
        yield started


def requests(server):
    """The log's lines for the calls that the server has finished."""
    lines = [json.loads(line) for line in server.stderr.split("\n")[:-1]]
    return [line for line in lines if "Search" in line.get("method", "")]


def interrupted(work, replicas, fault):
    """The result of work(), during which the first replica gets the signal `fault`."""
    with ThreadPoolExecutor(1) as pool:
        result = pool.submit(work)
        calls.eventually(lambda: result.done() or all(map(requests, replicas)))
        assert not result.done(), f"the load ended before the fault: {result.result()}"
        replicas[0].process.send_signal(fault)
        return result.result()


def load(cutnode, front, tmp_path, *flags):
    """Loads the proxy with the three kinds of search at once, and gives the report on each."""
    trees = tmp_path / "trees"
    trees.write_text("".join(TREE.format(seed) + "\n" for seed in range(CALLS)))
    each = ["generated", "--file", trees, "--cold", "--concurrency", 4, "--requests", CALLS]
    run = cutnode(
        *("load", "--server", front.address, "--json", "--drain", "60s", *flags),
        *(*each, "--call", "search", "--and"),
        *(*each, "--call", "watch", "--and"),
        *(*each, "--call", "batch", "--batch-size", 3),
    )
    assert run.stdout, run.stderr
    return run.json[0]["workloads"]


@pytest.mark.parametrize("fault", [signal.SIGKILL, signal.SIGTERM, signal.SIGSTOP], ids=repr)
def test_the_client_loses_no_request(cutnode, replicas, front, tmp_path, fault):
    reports = interrupted(lambda: load(cutnode, front, tmp_path, "--retry"), replicas, fault)
    assert [report["statuses"] for report in reports] == [{"OK": CALLS}] * 3
    assert [report["answers"]["right"] for report in reports] == [CALLS, CALLS, 3 * CALLS]


def test_without_retries_the_same_kill_loses_requests(cutnode, replicas, front, tmp_path):
    reports = interrupted(lambda: load(cutnode, front, tmp_path), replicas, signal.SIGKILL)
    assert sum(report["statuses"].get("OK", 0) for report in reports) < 3 * CALLS


def documented_policy():
    page = (harness.ROOT / "docs/client.md").read_text()
    return json.loads(re.search(r"```json\n(.+?)```", page, re.DOTALL)[1])


def test_the_client_uses_the_documented_policy():
    source = (harness.ROOT / "client/rpc/retry.h").read_text()
    assert json.loads(re.search(r'R"\((.+?)\)"', source, re.DOTALL)[1]) == documented_policy()


def test_any_grpc_library_with_the_documented_policy_loses_no_search(replicas, front):
    policy = ("grpc.service_config", json.dumps(documented_policy()))
    with calls.own_channel(front.address, policy) as channel:
        stub = calls.stub_of(channel)

        def search(seed):
            position = {"game": "generated", "text": TREE.format(seed)}
            return stub.Search(calls.search(position)).result.value

        with ThreadPoolExecutor(8) as callers:
            values = interrupted(
                lambda: list(callers.map(search, range(4 * CALLS))), replicas, signal.SIGKILL
            )
    assert values == list(range(4 * CALLS))


@pytest.mark.parametrize("replicas", [["--drain-delay", "20s"]], indirect=True)
def test_a_replica_that_says_it_is_not_serving_is_taken_out(replicas, front):
    replicas[0].process.terminate()
    front.await_replicas(1)
    assert "Layer7" in front.log, "it was taken out only when its port had closed"


def test_a_cancellation_passes_through_the_proxy(replicas, front):
    def running():
        return sum(calls.metrics(server)["cutnode_running_searches"] for server in replicas)

    with calls.own_channel(front.address) as channel:
        call = calls.stub_of(channel).Search.future(calls.search(calls.ENDLESS))
        calls.eventually(lambda: running() == 1)
        call.cancel()
        calls.eventually(lambda: running() == 0)
